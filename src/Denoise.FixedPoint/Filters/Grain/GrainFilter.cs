namespace Denoise.FixedPoint;

/// <summary>The <c>grain</c> filter, which is wavelet shrinkage.</summary>
internal static class GrainFilter
{
    /// <summary>Changes nothing, and shares a <see cref="GrainEstimator"/> for each channel. Remove impulses before it.</summary>
    public static Step Measuring { get; } = strip => strip.EachChannel(channel => channel.Build<Measurer, short, short>(default(Measurer)));

    public static Parameter Strength { get; } =
        Parameter.Number("strength", 1, 0, 4, "how much to remove: 1 is the noise as measured, 0 is none");

    public static FilterDefinition Definition { get; } = new(
        "grain",
        "removes Gaussian, shot and camera noise by wavelet shrinkage",
        [Parameter.Sigma, Strength],
        (settings, _) => [Removing(settings)]);

    public static Step Removing(Settings settings) => strip => strip.Format.Model == ColorModel.Rgb
        ? strip.AllColors(strip.Colors().First().Build<Remover, short, short>(settings))
        : strip.EachChannel(channel => channel.Build<Remover, short, short>(settings));

    private readonly struct Measurer : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V>
        {
            var estimator = channel.Share(() => new GrainEstimator(channel, Component.Plain, luma: null));
            var probe = new GrainProbe<TSample, V>(channel, [Component.Plain], [estimator]);
            return new ProbedStage(probe, new DelayStage(0, channel.RowBytes, channel.Memory));
        }
    }

    private readonly struct Remover : IChannelFilter
    {
        public static Stage Create<TSample, V>(Channel channel, Settings settings)
            where TSample : unmanaged
            where V : struct, ILanes<V>
        {
            Component[] components = channel.Strip.Format.Model == ColorModel.Rgb
                ? [Component.Luma, Component.RedBlue, Component.MagentaGreen]
                : [Component.Plain];
            var estimators = settings.Optional("sigma") is null ? ShareEstimators(channel, components) : null;
            GrainPlan[] plans =
                [.. components.Select((component, i) => new GrainPlan(settings, channel, component, estimators?[i]))];
            var stage = new GrainStage<TSample, V>(channel, components, plans);
            return estimators is null
                ? stage
                : new ProbedStage(new GrainProbe<TSample, V>(channel, components, estimators), stage);
        }

        private static GrainEstimator[] ShareEstimators(Channel channel, Component[] components)
        {
            var first = channel.Share(() => new GrainEstimator(channel, components[0], channel.OfLuma<GrainEstimator>()));
            var others = components.Skip(1).Select(other => channel.Share(() => new GrainEstimator(channel, other, first)));
            return [first, .. others];
        }
    }
}
