namespace Denoise.FixedPoint;

/// <summary>A mean whose weights fall in a straight line from 1 to 0 between two distances from the centre.</summary>
internal readonly struct SoftSigma : IChannelFilter
{
    public static string? Validate(Settings settings) => (settings.Optional("low"), settings.Optional("high")) switch
    {
        (null, null) => null,
        (null, _) or (_, null) => "low and high go together. Give both, or sigma alone.",
        _ when settings.Optional(Parameter.Sigma.Name) is not null => "give either sigma, or low and high.",
        var (low, high) => low < high ? null : "low must be less than high.",
    };

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        if (settings.Optional("low") is { } low)
        {
            return Averaging(new(channel.Levels(low), channel.Levels(settings["high"])));
        }

        if (settings.Optional(Parameter.Sigma.Name) is { } sigma)
        {
            return Averaging(Knees.Of(channel.Levels(sigma)));
        }

        var estimator = channel.Share(() => new BartlettEstimator());
        return new ProbedStage(new BartlettProbe<TSample, V>(channel, estimator), Averaging(Knees.Of(0), estimator));

        Stage Averaging(Knees knees, BartlettEstimator? estimator = null) =>
            Unsafe.SizeOf<TSample>() == 1 && ByteSoftSigma.Takes(knees)
                ? channel.Build<ByteSoftSigma.Factory, short, short>(new ByteSoftSigma.Factory(knees, estimator))
                : new WideStage<TSample, V>(channel, knees, estimator);
    }

    /// <summary>Takes its knees from the estimator where there is one.</summary>
    private sealed class WideStage<TSample, V>(Channel channel, Knees given, BartlettEstimator? estimator)
        : WindowStage<V, WideSoftSigma<TSample, V>>(channel, default)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        protected override void OnBegin() =>
            Kernel = new(WeightRamp.Between(estimator is null ? given : Knees.Of(estimator.Sigma), Unsafe.SizeOf<TSample>()));
    }
}
