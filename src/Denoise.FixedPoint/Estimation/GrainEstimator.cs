namespace Denoise.FixedPoint;

/// <summary>The grain of one channel, by band and by brightness, from the flattest blocks of each frame.</summary>
internal sealed unsafe class GrainEstimator : Estimator
{
    // A change beyond this ratio is a new gain or a new scene, and is followed at once. A smaller one is smoothed.
    private const double Jump = 1.15, Smoothing = 0.25;

    private readonly GrainNoise _latest = new();
    private readonly bool _isChroma;
    private readonly bool _isMixed;

    /// <param name="channel">The channel, or for RGB any of the three.</param>
    /// <param name="component">What is made of the samples.</param>
    /// <param name="luma">For chroma, the estimator of luma, which is updated first.</param>
    public GrainEstimator(Channel channel, Component component, GrainEstimator? luma)
        : base(tallyLength: 1)
    {
        (Grid, Luma, _isChroma, _isMixed) =
            (new BlockGrid(channel), luma, IsChroma(channel, component), component != Component.Plain);
        Blocks = new GrainBlocks(Grid.Capacity, channel.MaxValue, channel.Memory);
    }

    public GrainNoise Noise { get; } = new();

    public BlockGrid Grid { get; }

    /// <summary>The probes write their blocks straight into this. The tally only counts them.</summary>
    public GrainBlocks Blocks { get; }

    public GrainEstimator? Luma { get; }

    public static bool IsChroma(Channel channel, Component component) =>
        component is Component.RedBlue or Component.MagentaGreen || channel.Name is 'U' or 'V';

    /// <summary>Probes shift samples up by this, to fill 16 bits.</summary>
    public static int WorkingShift(int maxValue) => Math.Min(16 - Lane.BitLength(maxValue), 8);

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        // Only RGB has its chroma at hand together with a brightness.
        var beside = _isMixed ? Luma : null;
        _latest.SetWhite(0);
        Blocks.Read((int)totals[0], canClip: !_isChroma, beside?.Blocks);
        beside?.Noise.ByBrightness.CopyTo(_latest.ByBrightness, 0);
        if (!_isChroma && !Blocks.Kept.IsEmpty)
        {
            BrightnessCurve.Fit(Blocks, _latest.ByBrightness);
        }

        double* levelling = stackalloc double[GrainNoise.Zones];
        for (int zone = 0; zone < GrainNoise.Zones; zone++)
        {
            levelling[zone] = 1 / _latest.ByBrightness[zone];
        }

        Blocks.Flattest(GrainBlocks.AnyZone, levelling, _latest.Spectrum);
        LeaveOutTexture(_latest.Spectrum);

        double before = Noise.Sigma, now = _latest.Sigma;
        Noise.MoveToward(_latest, afresh || now > before * Jump || before > now * Jump ? 1 : Smoothing);
    }

    /// <summary>Noise levels off toward the coarse bands, where texture keeps rising: caps each step by the finest one.</summary>
    private void LeaveOutTexture(double[] spectrum)
    {
        double rise = Math.Sqrt(Math.Max(1, spectrum[1] / Math.Max(spectrum[0], 0.01)));

        // Where a camera has smoothed chroma, its finest bands hold only rounding and say nothing about the rest.
        double smoothed = _isChroma ? Math.Clamp((1 - spectrum[0]) / 0.4, 0, 1) : 0;
        for (int band = 2; band < spectrum.Length; band++)
        {
            spectrum[band] =
                Math.Min(spectrum[band], spectrum[band - 1] * Math.Max(band < 4 ? rise : Math.Sqrt(rise), 3 * smoothed));
        }
    }
}
