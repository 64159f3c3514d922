namespace Denoise.FixedPoint;

/// <summary>The <c>stripes</c> filter, for the offsets that a sensor adds to whole rows and columns.</summary>
internal static class StripeFilter
{
    public static Step Removing { get; } = strip => strip.EachChannel(channel =>
    {
        var estimator = channel.Share(() => new StripeEstimator(channel));
        var stage = channel.Build<Remover, int, int>(new Remover(estimator));

        // Both fields of interlaced video have the same columns, so the first is measured for both.
        return strip.Field == 0 ? channel.Build<Measurer, short, int>(new Measurer(estimator, stage)) : stage;
    });

    public static FilterDefinition Definition { get; } =
        new("stripes", "removes row banding and column stripes, where it measures them", [], (_, _) => [Removing]);

    private readonly struct Remover(StripeEstimator estimator) : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new StripeStage<TSample, V>(channel, estimator);
    }

    private readonly struct Measurer(StripeEstimator estimator, Stage stage) : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new ProbedStage(new StripeProbe<TSample, V>(channel, estimator), stage);
    }
}
