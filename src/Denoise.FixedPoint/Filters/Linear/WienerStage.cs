namespace Denoise.FixedPoint;

/// <summary>A kernel that takes a noise level, and reports each window's variance.</summary>
internal unsafe interface IWienerKernel<TSelf, TSample, V> : IWindowKernel<V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    /// <param name="gain">The noise level.</param>
    /// <param name="variances">A row of lanes to store 81·v in.</param>
    static abstract TSelf For(WienerGain<TSample, V> gain, byte* variances);
}

/// <summary>Runs a Wiener kernel. With <c>sigma=auto</c> the noise is the mean window variance of the frame before.</summary>
internal sealed unsafe class WienerStage<TSample, V, TKernel> : WindowStage<V, TKernel>
    where TSample : unmanaged
    where V : struct, ILanes<V>
    where TKernel : struct, IWienerKernel<TKernel, TSample, V>
{
    private readonly byte* _variances;
    private readonly MeanVariance? _estimator;
    private readonly long[] _tally = [];
    private readonly int _ownedFirst;
    private readonly int _ownedCount;

    public WienerStage(Channel channel, Settings settings, int outputSampleBytes)
        : base(channel, default, sizeof(TSample), outputSampleBytes)
    {
        _variances = channel.Memory.Allocate<byte>(channel.Width * V.Bits / 8);
        (_ownedFirst, _ownedCount) = (channel.OwnedFirst, channel.OwnedEnd - channel.OwnedFirst);
        if (settings.Optional(Parameter.Sigma.Name) is { } sigma)
        {
            Kernel = TKernel.For(new(81 * channel.Levels(sigma) * channel.Levels(sigma)), _variances);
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
            Kernel = TKernel.For(new(_estimator.Mean), _variances);
        }
    }

    protected override void Sweep(in WindowRows rows, int y)
    {
        base.Sweep(rows, y);
        if (_estimator is not null)
        {
            MeanVariance.Add(_tally, Lane.SumRow<V>(_variances + (_ownedFirst * V.Bits / 8), _ownedCount), _ownedCount);
        }
    }
}
