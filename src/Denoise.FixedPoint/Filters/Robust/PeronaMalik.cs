namespace Denoise.FixedPoint;

/// <summary>One step of anisotropic diffusion: c + Σ d / (1 + (d/kappa)²) / 5 over the four nearest differences d.</summary>
internal readonly unsafe struct PeronaMalik : IStageFactory
{
    // Of each flow. It is rounded, so the four together move the result by at most a tenth of a level.
    private const int FlowBits = 2;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(channel, new(channel.Levels(settings["kappa"])));

    private readonly struct Kernel<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly V _kappaSquared;
        private readonly V _kappaSquaredHigh;
        private readonly int _squareBits;
        private readonly int _quotientBits;

        public Kernel(double kappa)
        {
            // A flow is at most kappa / 2. The divisor kappa² + d² is below 2^17 (2^33 when deep), and takes as many
            // fraction bits as the quotient leaves it in the lane: 4 or more.
            _quotientBits = Lane.BitLength((long)Math.ScaleB(kappa, FlowBits - 1) + 2);
            _squareBits = Math.Min(V.Bits - 2 - (16 * sizeof(TSample)) - _quotientBits, 12);
            long kappaSquared = Math.Max(1, Q.Round(kappa * kappa, _squareBits));
            _kappaSquared = V.Of(kappaSquared);
            _kappaSquaredHigh = V.Of(kappaSquared >> 24);
        }

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            Start(w.N, w.C, out V north, out V northStep);
            Start(w.W, w.C, out V west, out V westStep);
            Start(w.E, w.C, out V east, out V eastStep);
            Start(w.S, w.C, out V south, out V southStep);

            // Four divisions in one loop hide each other's latency.
            for (int bit = 0; bit < _quotientBits; bit++)
            {
                north = Lane.NextQuotientBit(north, northStep);
                west = Lane.NextQuotientBit(west, westStep);
                east = Lane.NextQuotientBit(east, eastStep);
                south = Lane.NextQuotientBit(south, southStep);
            }

            V mask = V.Of((1L << _quotientBits) - 1);
            V flow = Signed(north & mask, w.N, w.C) + Signed(west & mask, w.W, w.C)
                + (Signed(east & mask, w.E, w.C) + Signed(south & mask, w.S, w.C));

            // Dividing by 5 is multiplying by ⌈2^18 / 5⌉, or ⌈2^32 / 5⌉ when deep: exact for these sizes.
            V times5 = (w.C << 2) + w.C + ((flow + V.Of(5 << (FlowBits - 1))) >> FlowBits);
            at.Store((TSample*)rows.Output, V.Bits == 32 ? (times5 * V.Of(52_429)) >>> 18 : (times5 * V.Of(858_993_460)) >>> 32);
        }

        [MethodImpl(AggressiveInlining)]
        private static V Signed(V size, V neighbor, V center) => V.Select(V.Less(neighbor, center), default(V) - size, size);

        /// <summary>Sets up |d|·kappa² / (kappa² + d²).</summary>
        [MethodImpl(AggressiveInlining)]
        private void Start(V neighbor, V center, out V state, out V step)
        {
            V distance = V.Distance(neighbor, center);
            V divisor = _kappaSquared + ((distance * distance) << _squareBits);
            V product = V.Bits == 32
                ? distance * _kappaSquared
                : (distance * (_kappaSquared & V.Of(0xFFFFFF))) + ((distance * _kappaSquaredHigh) << 24);
            state = (product << FlowBits) + (divisor >>> 1);
            step = Lane.DivisionStep(divisor, _quotientBits);
        }
    }
}
