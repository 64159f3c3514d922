namespace Denoise.FixedPoint;

/// <summary>One step of anisotropic diffusion: c + Σ d / (1 + (d/kappa)²) / 5 over the four nearest differences d.</summary>
/// <remarks>
/// What flows into a pixel flows out of its neighbour, so each row finds only its flows from the east and the south.
/// </remarks>
internal readonly unsafe struct PeronaMalik : IChannelFilter
{
    // Of each flow. It is rounded, so the four together move the result by at most a tenth of a level.
    private const int FlowBits = 2;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new DiffusionStage<TSample, V>(channel, channel.Levels(settings["kappa"]));

    private sealed class DiffusionStage<TSample, V>(Channel channel, double kappa)
        : WindowStage<V, Gather<TSample, V>>(channel, default)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly int _width = channel.Width;
        private readonly Flows<TSample, V> _flows = new(kappa);

        // Nothing flows across an edge: the margin before the first column stays 0.
        private readonly RowRing _east = new(channel.Memory, depth: 1, channel.Width * V.Bits / 8, marginBytes: V.Bits / 8);
        private readonly RowRing _south = new(channel.Memory, depth: 2, channel.Width * V.Bits / 8);

        protected override void OnBegin() => new Span<byte>(_south[1], _width * V.Bits / 8).Clear();

        protected override void Sweep(in WindowRows rows, int y, int count)
        {
            var flowRows = rows with { Output = _east[0], SecondOutput = _south[y] };
            RowDriver<V, Flows<TSample, V>>.Run(_flows, flowRows, _width, 0, _width, V.Bits / 8);
            Kernel = new(_east[0], _south[y], _south[y + 1]);
            base.Sweep(rows, y, count);
        }
    }

    /// <summary>Writes the flow from the east to the output row, and that from the south to the second output row.</summary>
    private readonly struct Flows<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _kappaSquared;
        private readonly int _squareBits;
        private readonly int _quotientBits;

        public Flows(double kappa)
        {
            // A flow is at most kappa / 2. The divisor kappa² + d² is below 2^17 (2^33 when deep), and takes as many
            // fraction bits as the quotient leaves it in the lane: 4 or more.
            _quotientBits = Lane.BitLength((long)Math.ScaleB(kappa, FlowBits - 1) + 2);
            _squareBits = Math.Min(V.Bits - 2 - (16 * sizeof(TSample)) - _quotientBits, 12);
            _kappaSquared = V.Of(Math.Max(1, Q.Round(kappa * kappa, _squareBits)));
        }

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

    private readonly struct Gather<TSample, V>(byte* east, byte* south, byte* southOfAbove) : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            V center = at.Load((TSample*)rows.Middle);
            V flow = WideRows.LoadLanes<V, TColumns>(at, east) - WideRows.LoadLanes<V, TColumns>(at, east - (V.Bits / 8))
                + WideRows.LoadLanes<V, TColumns>(at, south) - WideRows.LoadLanes<V, TColumns>(at, southOfAbove);

            // Dividing by 5 is multiplying by ⌈2^18 / 5⌉, or ⌈2^32 / 5⌉ when deep: exact for these sizes.
            V times5 = (center << 2) + center + ((flow + V.Of(5 << (FlowBits - 1))) >> FlowBits);
            at.Store((TSample*)rows.Output, V.Bits == 32 ? (times5 * V.Of(52_429)) >>> 18 : (times5 * V.Of(858_993_460)) >>> 32);
        }
    }
}
