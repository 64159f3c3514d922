namespace Denoise.FixedPoint;

/// <summary>A kernel built round a <see cref="WienerEstimate{TSample, V}"/>.</summary>
internal interface IWienerKernel<TSelf, V> : IWindowKernel<V>
    where V : struct, ILanes<V>
{
    static abstract TSelf For(double noiseVarianceTimes81, Rows variances);
}

/// <summary>Runs a Wiener kernel. With <c>sigma=auto</c> the noise is the mean window variance of the frame before.</summary>
internal sealed unsafe class WienerStage<V, TKernel> : WindowStage<V, TKernel>
    where V : struct, ILanes<V>
    where TKernel : struct, IWienerKernel<TKernel, V>
{
    private readonly MomentRows<V> _moments;
    private readonly Rows _variances;
    private readonly MeanVariance? _estimator;
    private readonly long[] _tally = [];
    private readonly int _ownedFirst;
    private readonly int _ownedCount;

    public WienerStage(Channel channel, Settings settings, int outputSampleBytes)
        : base(channel, default, channel.SampleBytes, outputSampleBytes)
    {
        _moments = new(channel);
        _variances = channel.Memory.AllocateRows(2, channel.Width * V.Bits / 8);
        (_ownedFirst, _ownedCount) = (channel.OwnedFirst, channel.OwnedEnd - channel.OwnedFirst);
        if (settings.Optional(Parameter.Sigma.Name) is { } sigma)
        {
            Kernel = TKernel.For(81 * channel.Levels(sigma) * channel.Levels(sigma), _variances);
        }
        else
        {
            _estimator = channel.Share(() => new MeanVariance());
            _tally = _estimator.NewTally(channel.Memory);
        }
    }

    protected override void OnBegin()
    {
        if (_estimator is not null)
        {
            Kernel = TKernel.For(_estimator.Mean, _variances);
        }
    }

    protected override void Sweep(in WindowRows rows, int y, int count)
    {
        base.Sweep(_moments.Advance(rows, y, count), y, count);
        for (int row = 0; row < count && _estimator is not null; row++)
        {
            MeanVariance.Add(_tally, WideRows.SumRow<V>(_variances[row] + (_ownedFirst * V.Bits / 8), _ownedCount), _ownedCount);
        }
    }
}
