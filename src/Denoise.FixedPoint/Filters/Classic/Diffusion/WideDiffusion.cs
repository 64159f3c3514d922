namespace Denoise.FixedPoint;

/// <summary><see cref="PeronaMalik"/> for any depth and any kappa. It divides, on lanes four times as wide as a sample.</summary>
internal readonly unsafe struct WideDiffusion : IChannelFilter
{
    private const int FlowBits = FlowScale.FlowBits;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new DiffusionStage<V, Flows<TSample, V>, V, Sum<TSample, V>>(
        channel, new(new FlowScale(channel.Levels(settings["kappa"]), sizeof(TSample))), noFlow: 0);

    private readonly struct Flows<TSample, V>(FlowScale scale) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _kappaSquared = V.Of(scale.KappaSquared);
        private readonly int _squareBits = scale.SquareBits, _quotientBits = scale.QuotientBits;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V center = at.LoadThree((TSample*)rows.Middle, out _, out V right);
            V toEast = right - center, toSouth = at.Load((TSample*)rows.Below) - center;
            V east = Numerator(toEast, out V eastDivisor), south = Numerator(toSouth, out V southDivisor);
            Lane.DivideBoth(ref east, eastDivisor, ref south, southDivisor, _quotientBits);
            WideRows.StoreLanes(at, rows.Output, Lane.WithSignOf(east, toEast));
            WideRows.StoreLanes(at, rows.SecondOutput, Lane.WithSignOf(south, toSouth));
        }

        /// <summary>Sets up |d|·kappa² / (kappa² + d²).</summary>
        [MethodImpl(AggressiveInlining)]
        private V Numerator(V difference, out V divisor)
        {
            divisor = _kappaSquared + ((difference * difference) << _squareBits);
            return Lane.MultiplyWide(V.Abs(difference), _kappaSquared << FlowBits) + (divisor >>> 1);
        }
    }

    private struct Sum<TSample, V> : IFlowSum<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        public FlowRows Flows { private get; set; }

        [MethodImpl(AggressiveInlining)]
        public readonly void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V center = at.Load((TSample*)rows.Middle);
            V flow = Load(at, Flows.East) - Load(at, Flows.East - (V.Bits / 8))
                + Load(at, Flows.South) - Load(at, Flows.SouthOfAbove);

            // Dividing by 5 is multiplying by ⌈2^18 / 5⌉, or ⌈2^32 / 5⌉ when deep: exact for these sizes.
            V times5 = (center << 2) + center + ((flow + V.Of(5 << (FlowBits - 1))) >> FlowBits);
            at.Store((TSample*)rows.Output, V.Bits == 32 ? (times5 * V.Of(52_429)) >>> 18 : (times5 * V.Of(858_993_460)) >>> 32);
        }

        [MethodImpl(AggressiveInlining)]
        private static V Load<TColumns>(TColumns at, byte* row)
            where TColumns : struct, IColumns<V> => WideRows.LoadLanes<V, TColumns>(at, row);
    }
}
