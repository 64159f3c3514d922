namespace Denoise.FixedPoint;

/// <summary>Gives the padded row of gains, in Q12, for a row of a pyramid.</summary>
internal unsafe delegate short* GainRow(int y);

/// <summary>
/// For each sample, what its bands' magnitudes are multiplied by so that noise looks the same everywhere. In Q15, and
/// greatest where the frame is quietest. One row serves four of the picture's.
/// </summary>
internal sealed unsafe class Sensitivity<V>
    where V : struct, ILanes<V>
{
    // A pyramid's rows to 32 below the one that it gives are in use at once.
    private const int Depth = 10;

    private const int ZoneBits = 12;

    // It leaves ramps a few hundred long, at which their lengths and whole-numbered slopes are about equally exact.
    private const double IdealLeast = 1 / 4.0;

    private readonly RowShape _shape;
    private readonly PlaneHeight _height;
    private readonly GrainPlan _plan;
    private readonly GainRow? _gains;
    private readonly int _origin, _cellShift;
    private readonly Rows _rows, _bounds;
    private readonly short* _table;
    private int _darkest, _range;
    private int _boundsFirstBlock;

    /// <param name="shape">The shape of the rows.</param>
    /// <param name="height">How many the picture has.</param>
    /// <param name="plan">The noise.</param>
    /// <param name="gains">What a temporal mean has gained, if there is one.</param>
    /// <param name="origin">Which of the whole picture's columns is the first of a row.</param>
    /// <param name="cellShift">1 where the noise was measured on 2×2 cells of these samples, else 0.</param>
    public Sensitivity(RowShape shape, PlaneHeight height, GrainPlan plan, GainRow? gains, int origin, int cellShift = 0)
    {
        (_shape, _height, _plan, _gains, _origin, _cellShift) = (shape, height, plan, gains, origin, cellShift);
        _rows = shape.Allocate(Depth);
        _bounds = shape.Allocate(2);
        _table = shape.Memory.Allocate<short>(2 * GrainNoise.Zones);
    }

    /// <summary>Its value at the noisiest place in the frame.</summary>
    public double Least => Math.Min(_plan.LeastFactor / _plan.GreatestFactor / MostGain, IdealLeast);

    private int MostGain => _gains is null ? 1 : GainRows<V>.Most;

    public byte* this[int y] => _rows[(Math.Clamp(y, 0, _height.Rows - 1) >> 2) % Depth];

    /// <param name="working">The frame's working values.</param>
    /// <param name="bias">What the rows of brightness have more than those.</param>
    public void Begin(WorkingRange working, int bias = 0)
    {
        var noise = _plan.Noise;
        _darkest = (int)Math.Clamp(Math.Round(working.Of(noise.Darkest)) + bias, 0, ushort.MaxValue);
        _range = (int)Math.Clamp(Math.Round(Math.ScaleB(noise.Range, working.Shift)), 1, ushort.MaxValue);
        _boundsFirstBlock = -1;
        short* atCentres = _table, toNext = _table + GrainNoise.Zones;
        for (int zone = GrainNoise.Zones - 1; zone >= 0; zone--)
        {
            atCentres[zone] = Q15(noise.ByBrightness[zone]);
            toNext[zone] = (short)(zone == GrainNoise.Zones - 1 ? 0 : atCentres[zone + 1] - atCentres[zone]);
        }
    }

    /// <summary>Makes the row for <paramref name="y"/>, a multiple of 4, from the smoothed picture there.</summary>
    public void Make(int y, short* brightness)
    {
        if ((uint)y >= _height.Rows)
        {
            return;
        }

        FollowBounds(y);
        var kernel = new ByBrightness(brightness, _table, (short*)_bounds[0], (short*)_bounds[1], _darkest, _range);
        if (_gains is null)
        {
            PaddedRowDriver.Sweep<short, V, ByBrightness>(kernel, (short*)this[y], _shape.Length);
        }
        else
        {
            PaddedRowDriver.Sweep<short, V, WithGains>(new(kernel, _gains(y)), (short*)this[y], _shape.Length);
        }
    }

    private short Q15(double factor) => (short)Math.Min(
        Math.Round((1 << 15) * Least * MostGain * _plan.GreatestFactor / Math.Max(factor, _plan.LeastFactor)), short.MaxValue);

    /// <summary>Fills the rows of the least and the most sensitivity from the nearest row of blocks.</summary>
    private void FollowBounds(int y)
    {
        var bounds = _plan.Bounds;
        int firstBlock = bounds is null ? int.MaxValue : bounds.Grid.NearestFirstBlock(y >> _cellShift);
        firstBlock = firstBlock < bounds?.Count ? firstBlock : int.MaxValue;
        if (firstBlock == _boundsFirstBlock)
        {
            return;
        }

        _boundsFirstBlock = firstBlock;
        Span<short> least = new(_bounds[0], _shape.Length), most = new(_bounds[1], _shape.Length);
        least.Clear();
        most.Fill(short.MaxValue);
        if (firstBlock == int.MaxValue)
        {
            return;
        }

        for (int x = 0, side = BlockGrid.Side << _cellShift; x < _shape.Width;)
        {
            var (column, within) = Math.DivRem(_origin + x, side);
            int number = firstBlock + Math.Min(column, bounds!.Grid.Columns - 1);
            int length = Math.Min(side - within, _shape.Width - x);
            least.Slice(RowShape.Margin + x, length).Fill(Q15(bounds.MostFactor(number)));
            most.Slice(RowShape.Margin + x, length).Fill(Q15(bounds.LeastSigma(number) * _plan.FactorPerSigma));
            x += length;
        }

        _shape.Mirror((short*)_bounds[0]);
        _shape.Mirror((short*)_bounds[1]);
    }

    private readonly struct ByBrightness(short* brightness, short* table, short* least, short* most, int darkest, int range)
        : IPaddedKernel<V>
    {
        // The range times the first factor fills 16 bits, and the second takes that to just under 2^15.
        private readonly V _darkest = V.Of(darkest), _range = V.Of(range), _fill = V.Of(1 << (16 - Lane.BitLength(range)));
        private readonly V _toQ15 = V.Of(((long)short.MaxValue << Lane.BitLength(range)) / range);
        private readonly V _halfZone = V.Of(1 << (ZoneBits - 1)), _withinZone = V.Of((1 << ZoneBits) - 1);
        private readonly V _bothBytes = V.Of(0x0202), _highByte = V.Of(0x0100);

        // 2s − s² is at most 1, or 2^15 unsigned, which is eight zones.
        [MethodImpl(AggressiveInlining)]
        public V At(nint x)
        {
            V shareQ15 =
                V.MultiplyHigh(V.MinUnsigned(V.SubtractOrZero(V.Load(brightness + x), _darkest), _range) * _fill, _toQ15);
            V place = V.SubtractOrZero(shareQ15 + shareQ15 - V.MultiplyQ15(shareQ15, shareQ15), _halfZone);
            V entry = ((place >>> ZoneBits) * _bothBytes) + _highByte;
            V rise = V.MultiplyQ15(V.LookUpShort(table + GrainNoise.Zones, entry), (place & _withinZone) << (15 - ZoneBits));
            return Lane.Clamp(V.LookUpShort(table, entry) + rise, V.Load(least + x), V.Load(most + x));
        }
    }

    private readonly struct WithGains(ByBrightness byBrightness, short* gainsQ12) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => V.MultiplyQ15(byBrightness.At(x), V.Load(gainsQ12 + x));
    }
}
