namespace Denoise.FixedPoint;

/// <summary>
/// The amplitude-limited myriad: that of the window clamped to its median ± limit. k is 100, but for an impulse candidate
/// min(100, exp(−(D − 80)/10) + 1).
/// </summary>
internal readonly unsafe struct Almf : IStageFactory
{
    private const double LargestK = 100, Midpoint = 80, Decay = 10;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V> => new WindowStage<V, Kernel<TSample, V>>(channel, new(channel, settings["limit"]));

    private readonly struct Kernel<TSample, V> : IWindowKernel<V>
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        private readonly int _fractionBits;
        private readonly V _limit, _smallestK, _largestK, _firstSum, _firstExponential;
        private readonly long* _decays;

        public Kernel(Channel channel, double limit)
        {
            _fractionBits = Myriad.FractionBits<TSample, V>(channel.Levels(LargestK));
            _limit = Fixed(limit, _fractionBits);
            _smallestK = Fixed(1, _fractionBits);
            _largestK = Fixed(LargestK, _fractionBits);

            // From the first distance sum at which k is below 100, each bit of the rest multiplies the exponential by a constant.
            double sumPerLevel = 8 * channel.Levels(1);
            long firstSum = (long)Math.Ceiling((Midpoint - (Decay * Math.Log(LargestK - 1))) * sumPerLevel);
            _firstSum = V.Of(firstSum);
            _firstExponential = Fixed(Math.Exp((Midpoint - (firstSum / sumPerLevel)) / Decay), _fractionBits + GuardBits);
            _decays = channel.Memory.Allocate<long>(SumBits);
            for (int bit = 0; bit < SumBits; bit++)
            {
                _decays[bit] = (long)(ulong)Math.ScaleB(Math.Exp(-(1L << bit) / sumPerLevel / Decay), V.Bits);
            }

            V Fixed(double amplitude, int bits) => V.Of(Q.Round(channel.Levels(amplitude), bits));
        }

        private static int SumBits => (8 * sizeof(TSample)) + 3;

        // k is below 2^15 (2^30 when deep), which leaves these for the rounding of the multiplications.
        private static int GuardBits => V.Bits / 2;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<TSample, TColumns>(rows, at);
            V k = Linearity(ImpulseEvidence<V>.Of(w));
            var sorted = Myriad.Sorted(w, _fractionBits);
            V low = sorted.C - _limit, high = sorted.C + _limit;
            for (int i = 0; i < 9; i++)
            {
                sorted[i] = Lane.Clamp(sorted[i], low, high);
            }

            at.Store((TSample*)rows.Output, MyriadSearch<V>.Find(sorted, k, _fractionBits));
        }

        [MethodImpl(AggressiveInlining)]
        private V Linearity(in ImpulseEvidence<V> evidence)
        {
            V decays = evidence.IsCandidate & V.AtMost(_firstSum, evidence.DistanceSum);
            V exponential = _firstExponential, rest = (evidence.DistanceSum - _firstSum) & decays;
            for (int bit = 0; V.Any(rest); bit++, rest >>>= 1)
            {
                V isClear = V.Equal(rest & V.Of(1), default);
                exponential = V.Select(isClear, exponential, Lane.MultiplyFractions(exponential, V.Of(_decays[bit])));
            }

            return V.Select(decays, ((exponential + V.Of(1L << (GuardBits - 1))) >>> GuardBits) + _smallestK, _largestK);
        }
    }
}
