namespace Denoise.FixedPoint;

/// <summary>A decision that goes from 0 to 1 along a straight line, so that nothing jumps from frame to frame.</summary>
internal readonly record struct Ramp(double Zero, double One)
{
    public double At(double value) => Math.Clamp((value - Zero) / (One - Zero), 0, 1);
}

/// <summary>
/// Every threshold of <c>grain</c>. All are ratios, counts, or multiples of the measured noise: none depends on the container.
/// </summary>
/// <remarks>
/// A spectrum has six bands. "Fine rise" is its second over its first, "middle rise" its fourth over its second, and "coarse
/// rise" its last over its fourth. White noise has 1 for all three, noise that a camera has processed about 3, 2.3 and 1.2, and
/// texture 1.3 to 4 for the first two and over 2 for the last.
/// </remarks>
internal static class GrainTuning
{
    // What tools/FitGrain prints. The tables have a row for each octave, and in it an entry for each Group.

    /// <summary>The pooled magnitude, in deviations of the noise, from which nothing is removed.</summary>
    public static ReadOnlySpan<double> Knees =>
    [
        1.99, 1.69, 1.33, 2.69, 2.20, 2.17, 2.47,
        2.03, 1.69, 1.38, 1.59, 1.16, 2.47, 1.35,
        2.38, 2.34, 1.59,
    ];

    /// <summary>How far below its knee the share that is removed stops growing.</summary>
    public static ReadOnlySpan<double> Ramps =>
    [
        0.87, 0.73, 0.41, 1.58, 1.19, 0.79, 1.42,
        1.04, 0.74, 0.52, 1.25, 1.59, 1.20, 0.35,
        1.36, 1.69, 0.81,
    ];

    /// <summary>The share that is removed there. It can pass 1, to make up for what is lost in halving the rows.</summary>
    public static ReadOnlySpan<double> Gains =>
    [
        1.10, 1.29, 1.09, 0.97, 0.95, 1.20, 0.99,
        1.56, 1.78, 1.17, 1.00, 1.51, 2.00, 1.24,
        1.91, 1.99, 1.91,
    ];

    /// <summary>
    /// A camera smooths flat areas most, which is where noise is measured, so its finest band is this much higher than it reads.
    /// The excess halves with each octave.
    /// </summary>
    public const double CorrelatedBoost = 0.80;

    /// <summary>For the same reason, chroma is taken to have at least this share of luma's correlated noise.</summary>
    public const double ChromaFloor = 1.00;

    /// <summary>Detail that a mosaic's chroma loses is still there for its luma to keep, so chroma is shrunk harder.</summary>
    public const double MosaicChromaBoost = 1.40;

    // Pools.

    /// <summary>
    /// A pair of rows counts half for the next pair. Slopes are strong and need less help, least of all across an edge.
    /// </summary>
    public const int OtherDecayBits = 1, VerticalSlopeDecayBits = 2, HorizontalSlopeDecayBits = 3;

    /// <summary>
    /// The other pool of the same direction counts a quarter: an edge shows in both, and noise by chance in one.
    /// </summary>
    public const int SiblingBits = 2;

    /// <summary>
    /// In deviations, the most that rows above count for, so that a strong edge leaves no noisy trail below it.
    /// </summary>
    public const double LargestTail = 4;

    /// <summary>
    /// In deviations, the most that one pair of rows counts for. That alone is past any knee that the fit allows.
    /// </summary>
    public const double LargestPair = 16;

    /// <summary>In deviations, the tilt whose share applies in full, and the most that one column's tilt counts for.</summary>
    public const double FullTilt = 1.4, LargestTilt = 3.3;

    /// <summary>On a tilted edge, the diagonal slopes hand the curves a quarter of the share that the curves hand them.</summary>
    public const int TiltedCurveBits = 2;

    /// <summary>
    /// The tilt's share protects a tilted edge's curves, so the tilt is taken off their pools: half of it in the finest octave.
    /// </summary>
    public const int FinestReliefBits = 1;

    /// <summary>The fit allows no gain above this, which a full share stands for. Less keeps the finest octave exact.</summary>
    public static double LargestGain(int octave) => octave == 0 ? 4 / 3.0 : 2;

    /// <summary>
    /// The noisiest part of a frame is taken to be at most this many times its quietest, for the sake of precision.
    /// </summary>
    public const double WidestNoiseRatio = 32;

    // Whether to act.

    /// <summary>In counts. Fainter grain cannot be told from fine texture or rounding, and barely shows.</summary>
    public static Ramp Visible => new(2, 3.5);

    /// <summary>Less of <see cref="Visible"/> than this is not worth the time.</summary>
    public const double LeastFade = 1 / 3.0;

    /// <summary>
    /// Clipping shifts the mean of noise. A line of this reach in deviations, and this slope, undoes it to 0.06σ.
    /// </summary>
    public const double ClipReach = 1.2, ClipSlope = 0.47;

    // Which blocks show the noise.

    /// <summary>In counts. A block with less is a border, an overlay or saturated.</summary>
    public const double DeadNoise = 0.05;

    /// <summary>
    /// A block with fewer live samples than this is partly covered, unless its noise is faint enough to explain that.
    /// </summary>
    public const double LeastLiveShare = 0.875, FaintCounts = 4;

    /// <summary>Faint noise does not explain a block that rises this far from the frame's black. That is a mask's rim.</summary>
    public const int RimCounts = 16;

    /// <summary>In deviations from black or white. Nearer than this, clipping hides part of the noise.</summary>
    public const double ClippedWithin = 1.5;

    /// <summary>With fewer usable blocks than this, a picture is a drawing, and clipped blocks are better than none.</summary>
    public const double LeastUsableShare = 0.125;

    /// <summary>This many are more than a drawing's details, whatever their share: a fisheye's disc in its mask, say.</summary>
    public const int FewestBlocksOfInset = 2 * WindowBlocks;

    /// <summary>The weights of the bands in a block's activity: less for those that hold little texture or few samples.</summary>
    public static ReadOnlySpan<double> ActivityWeights => [0.5, 1, 1, 1, 0.25, 0.25];

    /// <summary>Texture only adds, so the noise is read at the block that has this share of them below it.</summary>
    public const double FloorShare = 0.1;

    /// <summary>By activity over that floor, how much a block counts. Noise alone spreads blocks by about a tenth.</summary>
    public static Ramp Flat => new(1.4, 1.15);

    // Noise or texture.

    /// <summary>By fine rise. Texture hardly ever reads under 1.25.</summary>
    public static Ramp WhiteByFineRise => new(1.28, 1.14);

    /// <summary>By middle rise, which texture under white noise lifts sooner.</summary>
    public static Ramp WhiteByMiddleRise => new(1.75, 1.35);

    /// <summary>
    /// By fine rise. A spectrum that falls is a halftone or an unmarked mosaic, which fills only the first band.
    /// </summary>
    public static Ramp NoPattern => new(0.7, 0.85);

    /// <summary>By its first band over its second, a block holds such a pattern. Noise reads 1, to within a tenth.</summary>
    public const double PatternedBlock = 1.5;

    /// <summary>
    /// By the share of such blocks. The pattern's faint parts are then kept too: they are a mosaic's pale colours.
    /// </summary>
    public static Ramp Patterned => new(0.2, 0.4);

    /// <summary>The second band may have this many times the first's power by chance. Texture has about twice.</summary>
    public const double ChancePower = 1.15;

    /// <summary>
    /// By the density of impulses. Repairs trim the finest bands, which then no longer speak for the coarse ones.
    /// </summary>
    public static Ramp Unrepaired => new(0.04, 0.01);

    /// <summary>White noise may be this many times what the middle band reads, which has few samples.</summary>
    public const double MiddleChance = 1.03;

    /// <summary>By coarse rise. Noise levels off toward the coarse bands, and texture does not.</summary>
    public static Ramp TextureByCoarseRise => new(1.9, 2.3);

    /// <summary>By the share of blocks that are flat. When most are, a coarse rise is shading or a fixed pattern.</summary>
    public static Ramp MostlyFlat => new(0.5, 0.7);

    /// <summary>By coarse rise over fine rise, over the share of blocks that are flat: noise makes many equally flat.</summary>
    public static Ramp TextureBySteepening => new(3.25, 5.5);

    /// <summary>
    /// Blurred noise and fine texture can have one spectrum. Where few blocks are flat as well, this share is left as texture.
    /// </summary>
    public const double AmbiguousShare = 0.35;

    public static Ramp FewFlat => new(0.6, 0.45);

    /// <summary>By middle rise. What a camera's noise reduction leaves rises by more.</summary>
    public static Ramp AmbiguousByMiddleRise => new(2.15, 1.95);

    /// <summary>
    /// By <see cref="FlatBlocks.Evenness"/>. Noise leaves no calm gaps, as pebbles and crowded stars do. White noise reads 0.55,
    /// and a camera's processed noise 0.45 to 0.5.
    /// </summary>
    public static Ramp Patchy => new(0.43, 0.39);

    /// <summary>
    /// The least evenness that white noise has by chance. A mosaic's texture aliases to a white spectrum, so where it reads less,
    /// its noise is taken from the calm gaps.
    /// </summary>
    public const double NoiseEvenness = 0.54;

    /// <summary>The same as <see cref="Patchy"/> for texture whose gaps a little noise has partly filled.</summary>
    public static Ramp SlightlyPatchy => new(0.49, 0.46);

    /// <summary>By coarse rise over middle rise. Texture rises about as much in every octave, and noise less and less.</summary>
    public static Ramp TextureBySteadyRise => new(0.9, 1);

    /// <summary>
    /// By the first band in counts. An encoder makes such gaps in noise too, but then leaves about one count in that band, or a
    /// middle rise that is still white.
    /// </summary>
    public static Ramp UncodedByCounts => new(1.5, 2.5);

    /// <summary>Of strong noise it leaves more, with a fine rise above 4. The most crowded stars have 3.5.</summary>
    public static Ramp UncodedByFineRise => new(4.2, 3.7);

    /// <summary>By coarse rise. With <see cref="MostlyFlat"/>, this proves correlated noise.</summary>
    public static Ramp LevelsOff => new(1.5, 1.3);

    /// <summary>By the middle band over the first: from white noise to noise that a camera has processed.</summary>
    public static Ramp Correlated => new(1.5, 4);

    /// <summary>By the same. Demosaicing alone gives about 5, and leaves as much noise in flat areas as anywhere.</summary>
    public static Ramp SmoothedByCamera => new(4, 7);

    /// <summary>By the first band in counts. Where a camera has smoothed chroma, its fine bands hold only rounding.</summary>
    public static Ramp SmoothedChroma => new(1, 0.6);

    /// <summary>How much each band of such chroma may then rise over the one before.</summary>
    public const double SmoothedChromaRise = 3;

    // Noise by brightness.

    /// <summary>The share of blocks left out at each end of the range of brightness: the moon would crowd all the rest.</summary>
    public const double RangeTrim = 0.02;

    /// <summary>In deviations. A narrower range would sort samples by their noise.</summary>
    public const double NarrowestRange = 12;

    /// <summary>By flat blocks. Whiteness is proved on few, and levelling off, whose bands have few samples, on more.</summary>
    public static Ramp EnoughForWhite => new(3, 8);

    public static Ramp EnoughForCorrelated => new(10, 20);

    /// <summary>Unless it is proved, noise may grow by this much from one zone to the next. The rest is texture.</summary>
    public const double UnprovedZoneRatio = 1.2;

    /// <summary>How strongly neighbouring zones pull together, against a trust that adds up to 1 without proof.</summary>
    public const double Stiffness = 0.05;

    /// <summary>
    /// The trust that proof adds to a zone, and how much less a zone above the curve pulls, as texture only adds.
    /// </summary>
    public const double ProvedTrust = 1, PullFromAbove = 0.3;

    /// <summary>By the greatest factor over the least. Texture and chance vary this much, and shot noise far more.</summary>
    public static Ramp Uniform => new(1.35, 1.15);

    /// <summary>By the same ratio in luma, how far a plane of chroma follows it. Shot noise seldom gets there.</summary>
    public static Ramp ChromaFollowsLuma => new(3, 5);

    // Noise by region.

    /// <summary>The blocks in a window, which reads the fine rise to 3%. A narrow picture may make do with half.</summary>
    public const int WindowBlocks = 16;

    /// <summary>By a window's white noise over what its brightness predicts. Less is chance or texture.</summary>
    public static Ramp Louder => new(1.2, 1.4);

    /// <summary>By a window's evenness, as for <see cref="Patchy"/>. In a mosaic, texture aliases to a white spectrum.</summary>
    public static Ramp Even => new(0.49, 0.53);

    /// <summary>By the most noise that a window could hold, over what its brightness predicts.</summary>
    public static Ramp Quieter => new(0.8, 0.6);

    /// <summary>One block may read this many times too low by chance.</summary>
    public const double BlockChance = 1.3;

    // From frame to frame.

    /// <summary>A change by more than this ratio is a new gain or scene, and is followed at once.</summary>
    public const double Jump = 1.15;

    /// <summary>The share of a smaller change that is followed in one frame, so that nothing flickers.</summary>
    public const double Smoothing = 0.25;
}
