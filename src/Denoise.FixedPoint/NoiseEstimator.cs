namespace Denoise.FixedPoint;

/// <summary>
/// Measures the noise of frames of one layout, as <see cref="Filter.Auto"/> does. It allocates only when it is made.
/// </summary>
public sealed class NoiseEstimator : IDisposable
{
    private readonly Denoiser _surveyor;
    private readonly ChannelNoise[] _channels;

    /// <summary>Sets up for frames of a layout.</summary>
    public NoiseEstimator(FrameLayout layout)
    {
        Step bartlett = strip => strip.EachChannel(channel => channel.Build<BartlettStage, int, long>(default(BartlettStage)));
        var measuring =
            new FilterDefinition("measuring", "", [], (_, _) => [bartlett, .. Impulse.Steps(1), GrainFilter.Measuring]);
        _surveyor = new Denoiser(layout, new Filter(new Settings(measuring, [])), new DenoiserOptions { LookAheadRows = 1 });
        _channels =
        [
            .. _surveyor.Estimators
                .GroupBy(entry => (entry.Site.RowParity, entry.Site.Channel), entry => entry.Estimator)
                .OrderBy(found => found.Key.RowParity)
                .Select(found => new ChannelNoise(
                    layout.Format.BayerOrder?[(2 * found.Key.RowParity) + (found.Key.Channel == 'O' ? 1 : 0)]
                        ?? found.Key.Channel,
                    layout.Format.MaxValue,
                    found.OfType<BartlettEstimator>().First(),
                    found.OfType<ImpulseEstimator>().First(),
                    found.OfType<GrainEstimator>().First())),
        ];
    }

    /// <summary>The frames that this estimator takes.</summary>
    public FrameLayout Layout => _surveyor.Layout;

    internal IReadOnlyList<ChannelNoise> Channels => _channels;

    /// <summary>Measures one frame alone: its luma if it is YUV, else all its colours together.</summary>
    /// <param name="frame">A frame in <see cref="Layout"/>. The padding of its last row may be missing.</param>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public NoiseEstimate Measure(ReadOnlySpan<byte> frame)
    {
        _surveyor.Reset();
        while (_surveyor.NeedsSurvey)
        {
            for (int plane = 0; plane < Layout.Format.PlaneCount; plane++)
            {
                var rows = frame[(int)Math.Min(Layout.PlaneOffset(plane), frame.Length)..];
                _surveyor.SurveyRows(rows, Layout.PlaneStride(plane), Layout.PlaneHeight(plane));
            }
        }

        return Combine(_channels.AsSpan(0, Layout.Format.Model == ColorModel.Yuv ? 1 : _channels.Length));
    }

    /// <summary>Ends the estimator's use.</summary>
    public void Dispose() => _surveyor.Dispose();

    private static NoiseEstimate Combine(ReadOnlySpan<ChannelNoise> channels)
    {
        double variance = 0, bartlettVariance = 0, density = 0;
        NoiseEstimate densest = default;
        foreach (var channel in channels)
        {
            var estimate = channel.Estimate;
            variance += estimate.Sigma * estimate.Sigma;
            bartlettVariance += estimate.BartlettSigma * estimate.BartlettSigma;
            density += estimate.ImpulseDensity;
            densest = estimate.ImpulseDensity > densest.ImpulseDensity ? estimate : densest;
        }

        return densest with
        {
            Sigma = Math.Sqrt(variance / channels.Length),
            BartlettSigma = Math.Sqrt(bartlettVariance / channels.Length),
            ImpulseDensity = density / channels.Length,
        };
    }

    private readonly struct BartlettStage : IStageFactory
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => new ProbedStage(
            new BartlettProbe<TSample, V>(channel, channel.Share(() => new BartlettEstimator())),
            new DelayStage(0, channel.RowBytes, channel.Memory));
    }
}
