namespace Denoise.FixedPoint;

/// <summary>Builds the temporal means of the channels that are filtered together, which write <see cref="MeanRows"/>.</summary>
/// <param name="channels">One channel, or R, G and B, or a mosaic's four in reading order.</param>
/// <param name="grain">What measures their luma, or their only component, before the means. It is updated first.</param>
internal delegate Stage[] MeanStages(Channel[] channels, GrainEstimator? grain);

/// <summary>The <c>grain</c> filter, which is wavelet shrinkage.</summary>
internal static class GrainFilter
{
    /// <summary>Changes nothing, and shares a <see cref="GrainEstimator"/> for each channel. Remove impulses before it.</summary>
    public static Step Measuring { get; } = strip => strip.EachChannel(channel =>
        Probed(channel, ShareEstimators(channel, [Component.Plain], isRepaired: true),
            new DelayStage(0, channel.RowBytes, channel.Memory)));

    public static Parameter Strength { get; } =
        Parameter.Number("strength", 1, 0, 4, "how much to remove: 1 is the noise as measured, 0 is none");

    public static FilterDefinition Definition { get; } = new(
        "grain",
        "removes Gaussian, shot and camera noise by wavelet shrinkage",
        [Parameter.Sigma, Strength],
        (settings, _) => [Removing(settings)]);

    /// <param name="settings">A strength, and perhaps a sigma.</param>
    /// <param name="mean">Temporal means, if any. The noise is measured before them and removed after.</param>
    public static Step Removing(Settings settings, MeanStages? mean = null) => strip => strip.Format.Model switch
    {
        ColorModel.Rgb => strip.AllColors(Together([.. strip.Colors()], settings, mean)),
        ColorModel.Bayer when strip.Layout is { Width: > 1, Height: > 1 } => Together([.. strip.Colors()], settings, mean),
        _ => strip.EachChannel(channel => Together([channel], settings, mean)),
    };

    private static Stage Together(Channel[] colors, Settings settings, MeanStages? mean)
    {
        var first = colors[0];
        bool isMosaic = colors.Length == 2;
        Component[] components =
            colors.Length == 3 ? [Component.Luma, Component.RedBlue, Component.MagentaGreen] : [Component.Plain];

        // Only whole cells are measured, which the last site counts.
        var measured = isMosaic ? colors[1] with { RowParity = 1 } : first;

        // By itself, grain knows nothing of the filters before it, so that a chain gives what its filters give one by one.
        bool isRepaired = settings.Definition != Definition && !isMosaic;
        var estimators = settings.Optional("sigma") is null
            ? ShareEstimators(measured, isMosaic ? [Component.CellDifference] : components, isRepaired)
            : null;
        GrainPlan[] plans = [.. components.Select((component, i) => new GrainPlan(settings, first, component, estimators?[i]))];
        var stage = first.Build<StageFactory, short, short>(new StageFactory(colors, plans, mean is not null));
        if (mean is not null)
        {
            Stage[] each = mean(isMosaic ? [.. colors, .. first.Strip.Colors(rowParity: 1)] : colors, estimators?[0]);
            var means = isMosaic ? new AlternatingStage(Beside(each[..2]), Beside(each[2..])) : Beside(each);
            stage = ChainStage.Of([means, stage], colors.Length * MeanRows.Bytes(first), first.Memory);
        }

        return estimators is null ? stage : Probed(measured, estimators, stage);

        Stage Beside(Stage[] each) => each is [var only]
            ? only
            : new SideBySideStage(each, first.Strip.ChannelPitch, MeanRows.Bytes(first), each[0].Reach);
    }

    private static GrainEstimator[] ShareEstimators(Channel channel, Component[] components, bool isRepaired)
    {
        var countStep = channel.Share(() => new CountStep(channel.MaxValue));
        var impulses = isRepaired ? channel.Strip.Before<ImpulseEstimator>(channel) : null;
        var first = Share(components[0], channel.OfLuma<GrainEstimator>());
        return [first, .. components.Skip(1).Select(other => Share(other, first))];

        GrainEstimator Share(Component component, GrainEstimator? luma) =>
            channel.Share(() => new GrainEstimator(channel, component, countStep, luma) { Impulses = impulses });
    }

    private static Stage Probed(Channel channel, GrainEstimator[] estimators, Stage stage) =>
        channel.Build<ProbeFactory, short, int>(new ProbeFactory(estimators, stage));

    private readonly struct ProbeFactory(GrainEstimator[] estimators, Stage stage) : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new ProbedStage(new GrainProbe<TSample, V>(channel, estimators), stage);
    }

    private readonly struct StageFactory(Channel[] colors, GrainPlan[] plans, bool areMeans) : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => areMeans
            ? new GrainStage<TSample, ushort, V>(colors, plans, areMeans)
            : new GrainStage<TSample, TSample, V>(colors, plans, areMeans);
    }
}
