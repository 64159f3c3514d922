namespace Denoise.FixedPoint;

/// <summary>
/// The amplitude-limited myriad: that of the window clamped to its median ± limit. k is 100, but for an impulse candidate
/// min(100, exp(−(D − 80)/10) + 1).
/// </summary>
internal readonly unsafe struct Almf : IChannelFilter
{
    private const double LargestK = 100, Midpoint = 80, Decay = 10;

    public static IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
    [
        strip => strip.EachChannel(channel => ByteAlmf.Takes(channel, settings["limit"])
            ? channel.Build<ByteAlmf, byte, byte>(settings)
            : channel.Build<Almf, int, long>(settings)),
    ];

    /// <summary>A candidate's k at a mean distance D, both on the 8-bit scale.</summary>
    public static double Linearity(double distance) => Math.Min(LargestK, Math.Exp((Midpoint - distance) / Decay) + 1);

    /// <summary>The mean distance past which a candidate's k is less than this.</summary>
    public static double DistanceAt(double k) => Midpoint - (Decay * Math.Log(k - 1));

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
            _smallestK = Fixed(1, _fractionBits + GuardBits);
            _largestK = Fixed(LargestK, _fractionBits + GuardBits);

            // From the first distance sum at which k is below 100, each bit of the rest multiplies the exponential by a constant.
            double sumPerLevel = 8 * channel.Levels(1);
            long firstSum = (long)Math.Ceiling(DistanceAt(LargestK) * sumPerLevel);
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
            V center = w.C;
            Sorting.Sort(ref w);
            V isCandidate = V.AtMost(center, w.N) | V.AtMost(w.S, center);
            V low = (w.C << _fractionBits) - _limit, high = (w.C << _fractionBits) + _limit, distanceSum = default;
            Unsafe.SkipInit(out MyriadSearch<V> search);
            search.Samples = w;
            for (int i = 0; i < 9; i++)
            {
                distanceSum += V.Distance(search.Samples[i], center);
                search.Samples[i] = Lane.Clamp(search.Samples[i] << _fractionBits, low, high);
            }

            // A k near 1 has too few fraction bits on 32-bit lanes to tell two minima apart, so it is squared with its guard
            // bits.
            V guardedK = GuardedK(isCandidate, distanceSum), k = (guardedK + V.Of(1L << (GuardBits - 1))) >>> GuardBits;
            V kSquared = V.Bits == 32 ? V.MultiplyHigh(guardedK, guardedK) : k * k;
            at.Store((TSample*)rows.Output, search.Find<TSample>(k, kSquared, _fractionBits));
        }

        [MethodImpl(AggressiveInlining)]
        private V GuardedK(V isCandidate, V distanceSum)
        {
            V decays = isCandidate & V.AtMost(_firstSum, distanceSum);
            V exponential = _firstExponential, rest = (distanceSum - _firstSum) & decays;
            for (int bit = 0; V.Any(rest); bit++, rest >>>= 1)
            {
                V isClear = V.Equal(rest & V.Of(1), default);
                exponential = V.Select(isClear, exponential, Lane.MultiplyFractions(exponential, V.Of(_decays[bit])));
            }

            return V.Select(decays, exponential + _smallestK, _largestK);
        }
    }
}
