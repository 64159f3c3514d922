using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>The grain of one component, by band, by brightness and by region, from the flattest blocks of each frame.</summary>
internal sealed unsafe class GrainEstimator : Estimator
{
    private readonly GrainNoise _latest = new();
    private readonly BrightnessCurve _curve = new();
    private readonly bool _isChroma;
    private readonly int _maxValue, _pixelsAcross, _pixelsDown;
    private double _texture;
    private double _sigmaWithTexture;

    /// <param name="channel">The channel. For RGB it is any of the three, and for a whole mosaic its last site.</param>
    /// <param name="component">What is made of the samples.</param>
    /// <param name="countStep">The step between the channel's counts, which is updated first.</param>
    /// <param name="luma">For chroma, the estimator of luma, which is updated first too.</param>
    public GrainEstimator(Channel channel, Component component, CountStep countStep, GrainEstimator? luma)
        : base(tallyLength: 1)
    {
        (Grid, Component, CountStep, Luma) = (new BlockGrid(channel), component, countStep, luma);
        (_isChroma, _maxValue, Range) = (component.IsChroma(channel), channel.MaxValue, SampleRange.Whole(channel.MaxValue));
        (_pixelsAcross, _pixelsDown) = (channel.Step, 1 << channel.Strip.Stored.RowShift);

        // A mosaic's noise is stated for its samples.
        Blocks = new GrainBlocks(Grid.Capacity, IsMosaic ? 1 / component.WhiteGain() : 1, channel.Memory);
        Bounds = new RegionalBounds(Grid, channel.Memory);
        Bounds.Clear();
    }

    public Component Component { get; }

    public CountStep CountStep { get; }

    public GrainNoise Noise { get; } = new();

    public RegionalBounds Bounds { get; }

    public SampleRange Range { get; private set; }

    public BlockGrid Grid { get; }

    /// <summary>The probes write their blocks straight into this. The tally only counts them.</summary>
    public GrainBlocks Blocks { get; }

    public GrainEstimator? Luma { get; }

    /// <summary>What measured the impulses that were repaired before this, if any were.</summary>
    public ImpulseEstimator? Impulses { get; init; }

    public bool IsMosaic => Component == Component.CellDifference;

    private bool IsChromaPlane => Component == Component.Plain && Luma is not null;

    /// <summary>From 0 to 1, how far noise that was white still is, after the repairs.</summary>
    private double Intact => Unrepaired.At(Impulses?.Reading.Density ?? 0);

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        Blocks.Measured = (int)totals[0];
        Range = SampleRange.Of(Blocks, _maxValue, CountStep.Levels);
        Blocks.Keep(canClip: !_isChroma, Range.White, CountStep.Levels);
        _latest.SetWhite(0);
        Bounds.Clear();

        // What is left without the texture varies more from frame to frame, so a jump is judged before that.
        double before = _sigmaWithTexture, now = Blocks.Kept.IsEmpty ? _texture = 0 : Read();
        bool jumps = afresh || HasJumped(before, now) || HasJumped(Noise.Loudest + Visible.Zero, _latest.Loudest + Visible.Zero)
            || HasJumped(
                Noise.Range, Noise.Range + Math.Abs(_latest.Darkest - Noise.Darkest) + Math.Abs(_latest.Range - Noise.Range));
        double share = jumps ? 1 : Smoothing;
        _sigmaWithTexture = (before * (1 - share)) + (now * share);
        Noise.MoveToward(_latest, share);
    }

    private static bool HasJumped(double before, double now) => now > before * Jump || before > now * Jump;

    /// <summary>Reads this frame's noise, and returns its deviation from before texture was taken out.</summary>
    private double Read()
    {
        ReadBrightness();
        _latest.Pattern = Patterned.At(Blocks.PatternedShare());
        double[] spectrum = _latest.Spectrum;
        double* flattening = stackalloc double[GrainNoise.Zones];
        for (int zone = 0; zone < GrainNoise.Zones; zone++)
        {
            flattening[zone] = 1 / _latest.ByBrightness[zone];
        }

        var flat = Blocks.Flattest(GrainBlocks.AnyZone, flattening, spectrum);
        Span<double> proved = stackalloc double[GrainNoise.Bands];
        double provedShare = _curve.ProvedSpectrum(_latest.ByBrightness, proved);

        // Repaired samples are calm too.
        double texture = Blocks.AreFew ? 1
            : Math.Max(Spectra.Texture(spectrum, flat.Share), Intact * Spectra.Gaps(spectrum, flat, CountStep.Levels));

        // Where luma shows noise, so does chroma, whatever shape the camera has given it.
        _texture = Math.Min(texture * (1 - provedShare), Luma?._texture ?? 1);
        for (int band = 0; band < GrainNoise.Bands; band++)
        {
            spectrum[band] += provedShare * (proved[band] - spectrum[band]);
        }

        // Under texture only white noise can be told. Where the fine bands are white, what the coarse ones have more is picture.
        // A mosaic has been through no processing that would correlate its noise.
        double white = Spectra.WhitePart(spectrum) * (IsMosaic ? Math.Min(flat.Evenness / NoiseEvenness, 1) : 1);
        double whiteShare = IsMosaic ? 1 : Math.Max(_texture, Intact * Spectra.Whiteness(spectrum));
        Spectra.CapRises(spectrum, _isChroma ? SmoothedChroma.At(spectrum[0] / CountStep.Levels) : 0);
        double withTexture = _latest.Sigma;
        Spectra.MoveToward(spectrum, white, whiteShare);
        ReadRegions();
        return withTexture;
    }

    private void ReadBrightness()
    {
        // The chroma of RGB is sorted by luma, and follows its curve.
        if (!_isChroma)
        {
            Blocks.FindRange(_latest);
        }
        else if (Component != Component.Plain && Luma is { _latest: var beside })
        {
            (_latest.Darkest, _latest.Range) = (beside.Darkest, beside.Range);
            beside.ByBrightness.CopyTo(_latest.ByBrightness, 0);
        }

        Blocks.SortIntoZones(IsChromaPlane && TryFollowLuma(Luma!) ? Luma!._latest : _latest);
        _curve.Measure(Blocks, Intact, CountStep.Levels);
        if (!_isChroma)
        {
            _curve.Fit(Blocks, _latest.ByBrightness);
        }
    }

    /// <summary>
    /// A plane of chroma is filtered with no brightness at hand. Where luma's noise is very uneven, as a fisheye's is, it is
    /// therefore read as it would be where luma is noisiest. Regional bounds then spare the quiet parts.
    /// </summary>
    private bool TryFollowLuma(GrainEstimator luma)
    {
        double least = double.PositiveInfinity, most = 0;
        foreach (double factor in luma._latest.ByBrightness)
        {
            (least, most) = (Math.Min(least, factor), Math.Max(most, factor));
        }

        // White noise needs none of this, since a region can prove that by itself.
        double share = ChromaFollowsLuma.At(most / least) * Math.Min(2 * luma._latest.Correlation, 1);
        if (share == 0 || luma.Blocks.Measured < luma.Grid.Columns)
        {
            return false;
        }

        for (int zone = 0; zone < GrainNoise.Zones; zone++)
        {
            _latest.ByBrightness[zone] = Math.Pow(luma._latest.ByBrightness[zone] / most, share);
        }

        foreach (var block in Blocks.Kept)
        {
            var (x, y) = Grid.Middle(block.Number);
            int first = Math.Min(luma.Grid.NearestFirstBlock(y * _pixelsDown), luma.Blocks.Measured - luma.Grid.Columns);
            int beside = first + Math.Min(x * _pixelsAcross / BlockGrid.Side, luma.Grid.Columns - 1);
            Blocks.SumsOf(block.Number)[BlockGrid.LevelSum] = luma.Blocks.SumsOf(beside)[BlockGrid.LevelSum];
        }

        return true;
    }

    private void ReadRegions()
    {
        if (IsChromaPlane)
        {
            Array.Fill(_latest.ByBrightness, 1);
        }

        double[] spectrum = _latest.Spectrum;
        double loudest = Math.Max(spectrum[GrainNoise.MiddleBand], _curve.LoudestProved);

        // One spectrum serves the whole frame, so it takes the shape of the regions that have most of the noise.
        double whiteShare = Bounds.Fit(Blocks, _latest);
        Spectra.MoveToward(spectrum, Math.Max(spectrum[1], Bounds.Loudest / WidestNoiseRatio), whiteShare);
        _latest.Loudest = Math.Max(loudest, Bounds.Loudest) / CountStep.Levels;
    }
}
