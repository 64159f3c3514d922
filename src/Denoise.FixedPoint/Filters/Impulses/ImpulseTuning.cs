namespace Denoise.FixedPoint;

/// <summary>
/// The thresholds of <c>impulse</c>. A <i>part</i> is a 256th of the measured <see cref="LevelRange"/>, which is the size of
/// the impulses. Those that it shares with <c>hot-pixels</c> are in <see cref="SourceTuning"/>.
/// </summary>
internal static class ImpulseTuning
{
    // What is counted.

    /// <summary>All of these top rows are counted, as a first frame from a pipe is judged by its top alone.</summary>
    public const int TopRows = 32;

    /// <summary>Below them, rows are skipped to leave about this many samples a row, which shows a density of 0.03%.</summary>
    public const int SamplesPerRow = 200;

    /// <summary>With fewer counts from black to white, an impulse cannot be told from detail.</summary>
    public const int LeastCounts = 15;

    /// <summary>Neighbours that span less are flat. Where grain leaves few so, the gentle ones are asked instead.</summary>
    public const int FlatParts = 24, GentleParts = 64;

    /// <summary>Flat samples are asked if they are this share of the gentle ones, and this many.</summary>
    public const double LeastFlatShare = 0.125, FewestCalm = 64;

    /// <summary>
    /// Among calm neighbours, detail is seldom this far off. Neighbours this far from an extreme are clear of it.
    /// </summary>
    public const int OffParts = 48;

    /// <summary>Twice as far. A mid-grey sample can still be thrown further both ways.</summary>
    public const int FarParts = 96;

    /// <summary>Clipped grain leaves many samples this close to an extreme, and salt and pepper leave none.</summary>
    public const int BesideParts = 16;

    /// <summary>The share of samples this close to their neighbours gives the grain.</summary>
    public const int CloseParts = 8;

    /// <summary>A flipped bit throws a sample by its value, give or take half the span of flat neighbours.</summary>
    public const int BitSlackParts = FlatParts / 2;

    /// <summary>
    /// The sharpest star raises its adjacent pixels above those beyond by 0.078 of its peak, and this shift gives 0.06.
    /// </summary>
    public const int HaloShift = 4;

    // Whether there are impulses.

    /// <summary>
    /// Fewer lone samples, or a lower rate, may be a picture's own specks. <c>hot-pixels</c> judges those singly.
    /// </summary>
    public const double FewestImpulses = 5, LeastRate = 0.0001;

    /// <summary>Among gentle neighbours, and against heavy grain, specks are ten times as common.</summary>
    public const double LeastRateInGrain = 0.001;

    /// <summary>Stars are discounted if they pass chance by this many deviations of the count.</summary>
    public const double StarDeviations = 2;

    /// <summary>Noise hides the halo of up to a fifth of the stars, so each that is seen stands for this many.</summary>
    public const double StarsPerHalo = 1.25;

    /// <summary>
    /// Outliers are a pattern if this share of them repeats, beyond chance and this many deviations of it. Repairs flatten the
    /// pattern's fainter and busier parts too, so they cost more than they gain well before it is the greater part.
    /// </summary>
    public const double MostRepeatedShare = 0.125, RepeatDeviations = 3;

    /// <summary>Random levels on mid-grey give 1.5 near outliers for each far one, and more on no other grey.</summary>
    public const double NearPerFar = 1.5;

    /// <summary>Up to this many for each far one leave no doubt that the tail is that of impulses.</summary>
    public const double SureNearPerFar = 2;

    /// <summary>
    /// The same on black or white, where random levels give 0.3 and heavy clipped grain gives as many as they do on mid-grey.
    /// </summary>
    public const double SureNearPerFarAtExtreme = 0.4;

    /// <summary>Up to this many, the rest may be detail or grain that lies beneath the impulses.</summary>
    public const double MostNearPerFar = 4;

    /// <summary>
    /// Grain thins out at least exponentially, so twice the distance is at most as common as this times the squared rate.
    /// </summary>
    public const double GrainTail = 2;

    /// <summary>The share of uniformly random levels that are off the truth, for a typical picture.</summary>
    public const double ShareOff = 0.66;

    // Salt and pepper.

    /// <summary>Lone extremes must outnumber the samples beside them by this. Clipped grain has more beside than at.</summary>
    public const double LonePerBeside = 2;

    /// <summary>Lone extremes on well over half of the clear samples are a pattern, such as a halftone.</summary>
    public const double MostLoneRate = 0.6;

    /// <summary>An extreme with less than this share of the other's clear samples takes the other's rate.</summary>
    public const double LeastClearShare = 0.125;

    /// <summary>Under this share of the other's clear samples, or this many, an extreme may be too dense to leave any.</summary>
    public const double DenseClearShare = 0.25, DenseClearSamples = 400;

    /// <summary>A dense extreme is read from this many spared samples, at a rate between these.</summary>
    public const double FewestSpared = 16, LeastSparedRate = 0.04, MostSparedRate = 0.95;

    /// <summary>Its rates across, down and aslant agree within this share, plus this many deviations of the count.</summary>
    public const double DirectionSlack = 0.1, DirectionDeviations = 3;

    /// <summary>It leaves this share of the clear and lone samples that it predicts, less this many for chance.</summary>
    public const double LeastLoneShare = 0.25, LoneSlack = 3;

    /// <summary>What it spares is a picture: under this share is beside the extreme, and this share of pairs is alike.</summary>
    public const double MostBesideShare = 0.125, LeastAlikeShare = 0.6;

    /// <summary>Amid dense salt, true black looks like lone pepper, up to about this rate.</summary>
    public const double MostFalseOpposite = 0.1;

    /// <summary>Dots this dense with no grey between them are dithering.</summary>
    public const double LeastDitherDensity = 0.2;

    // Which kind.

    /// <summary>Salt and pepper is the kind if it outnumbers random levels by this, or has this density.</summary>
    public const double ExtremesPerRandom = 8, SureExtremeDensity = 0.3;

    /// <summary>Of the far outliers, random levels put up to 0.4 within the slack of a bit's value. Bit errors put all.</summary>
    public const double LeastOneBitShare = 0.55, LeastOneBitShareToStay = 0.4;

    /// <summary>The top four bits are flipped back, and below 8 bits the lowest of them is lost in the slack.</summary>
    public const int FewestBitsToFlip = 8;

    // The grain beneath.

    /// <summary>Only this many of a sample's top bits move it out of the close count.</summary>
    public const int BitsThatMove = 5;

    /// <summary>With more of the samples moved, too few have sound neighbours to measure grain by.</summary>
    public const double MostMovedForGrain = 0.35;

    /// <summary>A Gaussian's deviation in parts is close to this times √(1 / share² − 1), for the share that is close.</summary>
    public const double GrainPerOdds = 5.8;

    /// <summary>
    /// Fine texture reads as this much grain, which the fitted floors include. More than the most cannot be read.
    /// </summary>
    public const int TextureParts = 4, MostGrainParts = 26;

    // From frame to frame.

    /// <summary>Counts are averaged over about this many frames, unless one moves by this many deviations.</summary>
    public const double AveragedFrames = 4, JumpDeviations = 5;

    /// <summary>Impulses that have been seen need this share of the evidence to stay seen.</summary>
    public const double EvidenceToStay = 0.5;

    /// <summary>The passes change when the density moves by this share of itself, or by this much, whichever is less.</summary>
    public const double SettledDensityShare = 0.2, SettledDensity = 0.08;

    /// <summary>They also change when the grain moves by more parts than this, which chance seldom does.</summary>
    public const int SettledGrainParts = 2;

    /// <summary>Counts from before the range moved by more than this share were taken at other distances.</summary>
    public const double SettledRangeShare = 0.25;

    // Repairs.

    /// <summary>
    /// The share of samples that may be left as a clump of salt or pepper. Where impulses are dense, a clump costs less than a
    /// black or white area painted over.
    /// </summary>
    public const double LeastClumpRisk = 1e-7, MostClumpRisk = 1.5e-6, ClumpRiskPerSquaredRate = 1.6e-5;

    /// <summary>From this density, a hole that no fill reaches lies in a saturated area whose own level is lost.</summary>
    public const double LeastDensityToHideAreas = 0.55;

    /// <summary>From this density, holes adjoin, and full steps alone would diverge.</summary>
    public const double LeastDensityForHalfSteps = 0.2;

    /// <summary>A hole whose repair is within this many deviations of grain was clipped, not struck.</summary>
    public const int ClippedDeviations = 2;

    /// <summary>Under this much grain, following edges into sparse holes adds as much noise as it restores detail.</summary>
    public const int LeastGrainToSkipRelaxing = 8;

    /// <summary>Under this much, a second pass already gains next to nothing.</summary>
    public const int LeastGrainToRelaxOnce = 4;

    /// <summary>Past this density, too many samples have several bits wrong.</summary>
    public const double MostDensityToFlipBits = 0.3;

    // Stars among impulses.

    /// <summary>
    /// A change under the noise's sum shifted by this, about one deviation, harms no star and is not questioned.
    /// </summary>
    public const int LeastChangeShift = 2;

    /// <summary>No sensor in use has more dead pixels. More dark impulses are faults of a link, and are all repaired.</summary>
    public const double MostDeadPixels = 0.01;

    /// <summary>
    /// The share of samples that may be impulses with a halo of other impulses. Saturated stars have wide halos, so less
    /// need be risked for salt.
    /// </summary>
    public const double OutlierHaloRisk = 3e-4, SaltHaloRisk = 1e-5;

    /// <summary>A star's flank raises no more adjacent pixels than this, so no density of outliers asks for more.</summary>
    public const int MostRaisedAsked = 4, MostRaisedAskedIfBright = 5;

    /// <summary>Beyond this density, hot pixels give each other that many, and the local noise cannot be measured.</summary>
    public const double MostHotPixels = 0.4;

    /// <summary>A halo in deviations of the noise that texture seldom makes. A star that saturates has a strong one.</summary>
    public const int OutlierHaloDeviations = 6, SaltHaloDeviations = 12;

    /// <summary>A halo's light against the texture round it. Low enough for a star in a crowded field or on a cloud.</summary>
    public const int HaloPerSpreadAmongHotPixels = 5;

    /// <summary>A faulty link strikes daylight pictures too, whose texture seldom makes a halo of this much.</summary>
    public const int HaloPerSpreadAmongLinkFaults = 24;

    /// <summary>The same among dense hot pixels, which spoil that measure.</summary>
    public const int HaloPerRangeInCrowd = 4;

    /// <summary>
    /// A star that saturates has a strong halo. A second star brightens 2 pixels of its ring, and a ridge more.
    /// </summary>
    public const int HaloPerRangeAmongSalt = 24, BrightInRingAmongSalt = 2;

    /// <summary>Up to this density, impulses are too few among letters to hide their strokes.</summary>
    public const double MostDensityForOverlays = 0.06;

    /// <summary>Up to this one, they seldom make a clump that passes for the end of a stroke.</summary>
    public const double MostDensityForStrokes = 0.018;

    /// <summary>The dots of a few lines in a small frame read as impulses of up to this density, of either sign.</summary>
    public const double MostDotsOfPrint = 0.005;

    /// <summary>Pixels of one stroke are alike within this part of the change that the passes would make.</summary>
    public const int ChangePerStrokeSlack = 4;

    /// <summary>Hot pixels outnumber dead ones by more than this. A link's faults, on all but a dark picture, do not.</summary>
    public const double MostDarkPerBright = 0.125;

    /// <summary>The dots of a line of dark text read as pepper of up to this density.</summary>
    public const double MostDotsOfText = 0.0005;

    /// <summary>Enough fills to reach all but a few holes in a million, and the relaxing passes that still gain.</summary>
    public static (int Fills, int Smooth, int Sharp) HolePasses(double density, int grain) => density switch
    {
        < 0.2 => (1, 0, grain < LeastGrainToRelaxOnce ? 2 : grain < LeastGrainToSkipRelaxing ? 1 : 0),
        < 0.35 => (2, 1, 3),
        < 0.55 => (3, 1, 5),
        < 0.75 => (4, 2, 5),
        _ => (5, 4, 4),
    };

    /// <summary>For each pass, a floor in parts and a Q4 gain on the local contrast, from tools/FitImpulse.</summary>
    public static ReadOnlySpan<byte> OutlierPasses(bool flipBits, double density) => (flipBits, density) switch
    {
        (true, < 0.025) => [8, 20, 4, 32],
        (true, _) => [15, 8, 9, 12, 4, 22],
        (_, < 0.0045) => [8, 36, 6, 32],
        (_, < 0.017) => [10, 13, 6, 23],
        (_, < 0.05) => [12, 11, 12, 12, 4, 22],
        (_, < 0.13) => [12, 12, 12, 10, 7, 12, 4, 18],
        (_, < 0.28) => [16, 8, 14, 7, 12, 9, 6, 12, 4, 15],
        _ => [12, 4, 20, 4, 18, 8, 6, 10, 7, 6, 5, 10],
    };
}
