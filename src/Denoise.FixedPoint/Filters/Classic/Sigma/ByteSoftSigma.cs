namespace Denoise.FixedPoint;

/// <summary>
/// <see cref="SoftSigma"/> for 8-bit samples on 16-bit lanes, as c + pull / weights, where the pull is Σ w·(x − c). It gives the
/// same result as <see cref="WideSoftSigma{TSample, V}"/>.
/// </summary>
/// <remarks>
/// The weights are from 2^11 to 9·2^12, which fits a lane unsigned. The pull is below 8·2^12·2^8. Its high bits give an estimate
/// of the quotient, and its low bits the remainder that corrects it. The division has a loop of its own, which is short enough
/// for a Cortex-A72 to overlap one round's long wait with the next.
/// </remarks>
internal static unsafe class ByteSoftSigma
{
    /// <summary>Whether the ramp fits 16 bits from 0 to the high knee. It does for the knees of any σ.</summary>
    public static bool Takes(Knees knees) =>
        (long)Math.Ceiling(knees.High) << WeightRamp.Between(knees, sampleBytes: 1).Shift <= ushort.MaxValue;

    /// <summary>Takes its knees from the estimator where there is one.</summary>
    internal readonly struct Factory(Knees knees, BartlettEstimator? estimator) : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> =>
            new TwoLoopStage<V>(channel, knees, estimator, channel.Memory.AllocateRows(3, channel.Width * sizeof(short)));
    }

    private sealed class TwoLoopStage<V>(Channel channel, Knees given, BartlettEstimator? estimator, Rows sums)
        : WindowStage<V, Divide<V>>(channel, new(sums))
        where V : struct, ILanes<V>
    {
        private readonly int _width = channel.Width;
        private readonly Rows _sums = sums;
        private AddUp<V> _addUp;

        protected override void OnBegin()
        {
            var knees = estimator is null ? given : Knees.Of(estimator.Sigma);
            _addUp = new(WeightRamp.Between(knees, sampleBytes: 1), (long)Math.Ceiling(knees.High), _sums);
        }

        protected override void Sweep(in WindowRows rows, int y, int count)
        {
            RowDriver<V, AddUp<V>>.Run(_addUp, rows with { Output = _sums[0] }, _width, 0, _width, sizeof(short));
            base.Sweep(rows, y, count);
        }
    }

    private readonly struct AddUp<V>(WeightRamp ramp, long reach, Rows sums) : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        private readonly V _reach = V.Of(reach), _slope = V.Of(1 << ramp.Shift), _high = V.Of(ramp.High),
            _whole = V.Of(ramp.Whole);
        private readonly short* _weights = (short*)sums[0], _pullsOver256 = (short*)sums[1], _wrappedPulls = (short*)sums[2];

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<byte, TColumns>(rows, at);
            V weights = _whole;
            ProductSum<V> pull = default;
            Add(w.NW - w.C, ref weights, ref pull);
            Add(w.N - w.C, ref weights, ref pull);
            Add(w.NE - w.C, ref weights, ref pull);
            Add(w.W - w.C, ref weights, ref pull);
            Add(w.E - w.C, ref weights, ref pull);
            Add(w.SW - w.C, ref weights, ref pull);
            Add(w.S - w.C, ref weights, ref pull);
            Add(w.SE - w.C, ref weights, ref pull);
            at.Store(_weights, weights);
            at.Store(_pullsOver256, pull.Over256);
            at.Store(_wrappedPulls, pull.Wrapped);
        }

        [MethodImpl(AggressiveInlining)]
        private void Add(V difference, ref V weights, ref ProductSum<V> pull)
        {
            V weight = V.MinUnsigned(V.SubtractOrZero(_high, V.Min(V.Abs(difference), _reach) * _slope), _whole);
            weights += weight;
            pull.Add(weight, difference);
        }
    }

    private readonly struct Divide<V>(Rows sums) : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        private readonly V _one = V.Of(1), _oneQ10 = V.Of(1 << 10), _lastEntry = V.Of(15);
        private readonly short* _weights = (short*)sums[0], _pullsOver256 = (short*)sums[1], _wrappedPulls = (short*)sums[2];

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            // Two tables, for large weights and for small, give the reciprocal's high byte to an eighth.
            V weights = at.Load(_weights), divisor = V.Average(weights, _one);
            V reciprocalQ25 = V.Max(
                V.PickBytes(0x11_14_17_1C_21_00_00_00, 0x08_09_09_0A_0B_0C_0D_0F, V.Min(weights >>> 11, _lastEntry)),
                V.PickBytes(0x44_4F_5D_72_00_00_00_00, 0x00_23_26_29_2D_31_36_3C, V.Min(weights >>> 9, _lastEntry))) << 8;

            // Each Newton step squares the error. The second is applied to the quotient.
            reciprocalQ25 += V.MultiplyQ15(reciprocalQ25, ErrorQ15(reciprocalQ25, divisor));
            V quotientQ3 = V.MultiplyQ15(at.Load(_pullsOver256), reciprocalQ25);
            quotientQ3 += V.MultiplyQ15(quotientQ3, ErrorQ15(reciprocalQ25, divisor));

            // That is within a third of a level. So the answer is its floor or one more, and the remainder fits a lane.
            V above = (quotientQ3 >> 3) + _one, remainder = at.Load(_wrappedPulls) + (weights >>> 1) - (above * weights);
            at.Store(rows.Output, at.Load(rows.Middle) + above + (remainder >> 15));
        }

        [MethodImpl(AggressiveInlining)]
        private V ErrorQ15(V reciprocalQ25, V divisor) => (_oneQ10 - V.MultiplyQ15(divisor, reciprocalQ25)) << 5;
    }
}
