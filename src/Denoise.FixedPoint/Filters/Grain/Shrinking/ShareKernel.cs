using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>Decides from the pools around a pair of rows what share of each band is grain.</summary>
internal static unsafe class ShareKernel<V, TOctave>
    where V : struct, ILanes<V>
    where TOctave : struct, IOctave
{
    public static void Run(in RowPair pair, in Tile tile)
    {
        if (TOctave.Number == Octaves.Coarsest)
        {
            SlopesAlone(pair, tile);
            return;
        }

        Straight(pair, tile);
        Diagonal(pair, tile);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void SlopesAlone(in RowPair pair, in Tile tile)
    {
        var columns = new PoolColumns<V, TOctave>(pair, tile);
        Share vertical = new(pair, Group.VerticalSlopes), horizontal = new(pair, Group.HorizontalSlopes);
        Share diagonal = new(pair, Group.DiagonalSlopes);
        while (columns.Advance())
        {
            columns.Put(Group.VerticalSlopes, vertical.Of(columns.VerticalSlopes(vertical.TailLimit)));
            columns.Put(Group.HorizontalSlopes, horizontal.Of(columns.HorizontalSlopes(horizontal.TailLimit)));
            columns.Put(Group.DiagonalSlopes, diagonal.Of(columns.Plain(Group.DiagonalSlopes, 1, diagonal.TailLimit)));
        }
    }

    /// <summary>Leaves the pool of the tilt in its row of shares, and those of the curves in that of the diagonal ones.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Straight(in RowPair pair, in Tile tile)
    {
        var columns = new PoolColumns<V, TOctave>(pair, tile);
        Share vertical = new(pair, Group.VerticalSlopes), horizontal = new(pair, Group.HorizontalSlopes);
        Share verticalCurve = new(pair, Group.VerticalCurves), horizontalCurve = new(pair, Group.HorizontalCurves);
        while (columns.Advance())
        {
            V tilt = columns.Tilt();
            columns.Put(Group.Tilt, tilt);
            V relief = TOctave.Number == 0 ? V.Abs(tilt) >>> (FinestReliefBits + 1) : V.Abs(tilt) >>> 1;

            V slopes = columns.VerticalSlopes(vertical.TailLimit);
            V verticalCurves = columns.Plain(Group.VerticalCurves, 1, verticalCurve.TailLimit);
            columns.Put(Group.VerticalSlopes, vertical.Of(WithSibling(slopes, verticalCurves)));
            columns.Put(Group.VerticalCurves, verticalCurve.Of(WithSibling(verticalCurves, slopes), relief));

            slopes = columns.HorizontalSlopes(horizontal.TailLimit);
            V horizontalCurves = columns.Plain(Group.HorizontalCurves, 2, horizontalCurve.TailLimit);
            columns.Put(Group.HorizontalSlopes, horizontal.Of(WithSibling(slopes, horizontalCurves)));
            columns.Put(Group.HorizontalCurves, horizontalCurve.Of(WithSibling(horizontalCurves, slopes), relief));
            columns.Put(Group.DiagonalCurves, verticalCurves + horizontalCurves);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Diagonal(in RowPair pair, in Tile tile)
    {
        var columns = new PoolColumns<V, TOctave>(pair, tile);
        Share slopes = new(pair, Group.DiagonalSlopes), curves = new(pair, Group.DiagonalCurves), tilted = new(pair, Group.Tilt);
        var ramp = pair.Pools->TiltRamp;
        V fullTilt = V.Of(ramp.Length), fullTiltBack = V.Of(-ramp.Length), tiltSlope = V.Of(ramp.Slope);
        while (columns.Advance())
        {
            V pool = columns.Plain(Group.DiagonalSlopes, 1, slopes.TailLimit);
            V tiltQ15 = Lane.Clamp(columns.Get(Group.Tilt), fullTiltBack, fullTilt) * tiltSlope;
            columns.Put(Group.Tilt, V.MultiplyQ15(tiltQ15, tilted.Of(V.AddOrFull(pool, columns.Get(Group.DiagonalCurves)))));
            columns.Put(Group.DiagonalSlopes, slopes.Of(pool));
            columns.Put(Group.DiagonalCurves, curves.Of(pool));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V WithSibling(V pool, V sibling) => pool + (sibling >>> SiblingBits);

    /// <summary>The settings of one <see cref="Group"/>. Shares are in Q15, where 1 stands for the largest gain.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Share(in RowPair pair, int group)
    {
        public readonly V TailLimit = V.Of(pair.Pools->TailLimits[group]);

        private readonly V _knee = V.Of(pair.Pools->Curves[group].Knee);
        private readonly V _length = V.Of(pair.Pools->Curves[group].Ramp.Length);
        private readonly V _slope = V.Of(pair.Pools->Curves[group].Ramp.Slope);

        [MethodImpl(AggressiveInlining)]
        public V Of(V pool) => V.Min(V.SubtractOrZero(_knee, pool), _length) * _slope;

        [MethodImpl(AggressiveInlining)]
        public V Of(V pool, V relief) => V.MinUnsigned(V.SubtractOrZero(_knee + relief, pool), _length) * _slope;
    }
}
