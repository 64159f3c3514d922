namespace Denoise.FixedPoint;

/// <summary>The grain of one channel, by band and by brightness, from the flattest blocks of each frame.</summary>
internal sealed unsafe class GrainEstimator : Estimator
{
    // A change beyond this ratio is a new gain or a new scene, and is followed at once. A smaller one is smoothed.
    private const double Jump = 1.15, Smoothing = 0.25;

    private const double SurelyNoise = 3.25, SurelyTexture = 5.5;

    private readonly GrainNoise _latest = new();
    private readonly bool _isChroma;
    private readonly bool _isMixed;
    private double _texture;
    private double _sigmaWithTexture;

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

        double flattest = Blocks.Flattest(GrainBlocks.AnyZone, levelling, _latest.Spectrum).Count;
        _texture = flattest > 0 ? Texture(_latest.Spectrum, flattest / Blocks.Kept.Length) : 0;

        // Where luma shows noise, so does chroma, whatever shape the camera has given it.
        _texture = Math.Min(_texture, Luma?._texture ?? 1);
        CapCoarseBands(_latest.Spectrum);

        // What is left without the texture varies more from frame to frame, so a jump is judged before that.
        double before = _sigmaWithTexture, now = _latest.Sigma;
        double share = afresh || now > before * Jump || before > now * Jump ? 1 : Smoothing;
        _sigmaWithTexture = (before * (1 - share)) + (now * share);
        MoveTowardWhite(_latest.Spectrum, _texture);
        Noise.MoveToward(_latest, share);
    }

    /// <summary>
    /// From 0 where the flattest blocks are noise to 1 where they are texture. Noise rises less between the coarse bands than
    /// between the fine ones, and makes many blocks equally flat. Texture does neither.
    /// </summary>
    private static double Texture(double[] spectrum, double flatShare)
    {
        double steepening = spectrum[5] / Math.Max(spectrum[3], 0.01) * spectrum[0] / spectrum[1];
        return Math.Clamp(((steepening / flatShare) - SurelyNoise) / (SurelyTexture - SurelyNoise), 0, 1);
    }

    /// <summary>
    /// Under texture only white noise can be told. Texture has about twice the power in the second band that it has in the
    /// first, so their difference, where it is more than chance, is its part of the first. A halftone fills only the first.
    /// </summary>
    private static void MoveTowardWhite(double[] spectrum, double share)
    {
        double first = spectrum[0] * spectrum[0], second = spectrum[1] * spectrum[1];
        double white = Math.Sqrt(Math.Clamp(first - (second - (1.15 * first)), 0, Math.Min(first, second)));
        foreach (ref double band in spectrum.AsSpan())
        {
            band += share * (white - band);
        }
    }

    /// <summary>Noise levels off toward the coarse bands, where texture keeps rising: caps each step by the finest one.</summary>
    private void CapCoarseBands(double[] spectrum)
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
