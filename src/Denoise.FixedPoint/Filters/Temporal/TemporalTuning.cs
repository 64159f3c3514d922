namespace Denoise.FixedPoint;

/// <summary>
/// The thresholds of <c>video</c>'s running mean. A difference is a sample less its history, in deviations of what noise alone
/// would make it. docs/design/video.md says what they were set on.
/// </summary>
internal static class TemporalTuning
{
    /// <summary>The longest mean by default, and the longest that shrinkage can be told of.</summary>
    public const int Frames = 32, MostFrames = 64;

    /// <summary>The mean magnitude of a normal deviate, and of one that is held to ±<see cref="BlockMeanLimit"/>.</summary>
    public const float MeanMagnitude = 0.7979f, ClampedMeanMagnitude = 0.781f;

    // Following motion.

    /// <summary>Motion is searched, and noise measured, in square blocks of this many samples a side.</summary>
    public const int Block = 16;

    /// <summary>The furthest that a block is followed from one frame to the next, and the most steps of one walk.</summary>
    public const int SearchRange = 7, MostSteps = 4;

    /// <summary>
    /// Under a still camera a block is searched from this many times the cost of noise, which spares two in three.
    /// </summary>
    public const float SearchFrom = 1.02f;

    /// <summary>
    /// Under a moving one, a block that still costs this many times as much also tries moves of a longer stride.
    /// </summary>
    public const float LostCost = 1.2f;
    public const int FarStride = 3;

    /// <summary>
    /// The camera moves while more than this share of neighbours agree on a move. A frame keeps most of the last one's.
    /// </summary>
    public const double StillCameraMoves = 0.08, MovesMemory = 0.85;

    /// <summary>Over this, costs bend enough to show a fraction of a sample.</summary>
    public const float LeastCurve = 0.02f;

    /// <summary>Keys' −a. It is above his 0.5, because a history is resampled many times and would blur.</summary>
    public const float CubicSharpness = 0.72f;

    /// <summary>Resampling errs, so such a history counts as 16 frames at most.</summary>
    public const float InterpolatedShare = 0.25f;

    /// <summary>
    /// One colour of a mosaic has too few samples to be resampled well. The further a move is from a whole one, the more of the
    /// noise is left, up to that of a mean of one and a half frames.
    /// </summary>
    public const float AliasedSharePerFraction = 5, MostAliasedShare = 0.8f;

    // Motion that is lost. All of these signs must show, because a flat scene, a camera's processed noise and a pan that is
    // followed each show some.

    /// <summary>Fewer blocks show none of the signs surely.</summary>
    public const int FewestLostBlocks = 16;

    /// <summary>
    /// A block is matched if its differences are under the first share of its own variation. Under the second share of them are.
    /// </summary>
    public const double MatchedDifferences = 0.5, MostMatchedShare = 0.3;

    /// <summary>
    /// Blocks change in brightness by this share of their contrast with a neighbour. A pan of half a block gives 0.7 or more.
    /// </summary>
    public const double LostChangePerContrast = 0.55;

    /// <summary>They also change by this share of their samples' differences. White noise gives 0.08, and smoothed 0.2.</summary>
    public const double LostChangePerDifference = 0.3;

    /// <summary>This share is enough where the changes follow the slopes although the search finds no move at all.</summary>
    public const double UnfoundChangePerDifference = 0.2;

    /// <summary>
    /// Rain and blotchy noise show all of that. So this many neighbours must also agree on a move, or the blocks' changes must
    /// follow their slopes by this, plus the last over the root of their number. Pans of 9 and 20 samples give 0.8 and 0.3.
    /// </summary>
    public const double LostCameraMoves = 0.15, LostFlow = 0.1, FlowByChance = 2.5;

    /// <summary>
    /// A faster pan is only suspected: from changes that match the contrasts, and differences as uneven as texture is. Once it is
    /// suspected, the last of these is enough.
    /// </summary>
    public const double DoubtfulChangePerContrast = 0.9, DoubtfulSpread = 1.4, StillDoubtfulSpread = 1.3;

    /// <summary>Even texture shows by larger changes. Blotchy noise stays under this, and heavy rain is near it.</summary>
    public const double DoubtfulChangePerDifference = 0.48;

    /// <summary>
    /// Blocks that end at the edge of the search may match only roughly, which looks like noise. With this share of them, a
    /// moving camera's frame is in doubt whatever the other signs say.
    /// </summary>
    public const float OutrunMove = SearchRange - 0.25f, MostOutrunShare = 0.05f;

    // Telling change from noise. Each sign of change has a start, and counts in full a ramp further on.

    /// <summary>A window's energy starts at this share above that of noise, which is about twice its deviation.</summary>
    public const double EnergyMargin = 0.44, EnergyRamp = 2.6;

    /// <summary>
    /// Scenes have more of their power at low frequencies than noise has, so a cell's squared mean counts extra.
    /// </summary>
    public const double CellMeanWeight = 1;

    /// <summary>A window's mean shows wide, faint movers. It starts at 3 deviations of that mean.</summary>
    public const double WindowMeanStart = 0.4, WindowMeanRamp = 0.6;

    /// <summary>
    /// The sums of a window's middle column and middle rows, in their own deviations, show an edge that creeps.
    /// </summary>
    public const double LineStart = 3.1, LineRamp = 2.5;

    /// <summary>The same for 2×4 pixels of a mosaic, which hold most of a star. Its other pixels need the steep ramp.</summary>
    public const double MosaicStart = 3.3, MosaicRamp = 1;

    /// <summary>One colour's pair counts for no more than this, so that a glint's shot noise does not renew the others.</summary>
    public const double MosaicPairLimit = 4;

    /// <summary>The energy of one sample and the one below shows a flash. Noise passes it once in 160,000.</summary>
    public const double PointStart = 24, PointRamp = 16;

    /// <summary>
    /// Where the history is one frame old, change is likelier and a false alarm loses less, so differences count more.
    /// </summary>
    public const double Wariness = 0.1;

    /// <summary>
    /// A block's mean difference. A difference counts only up to the limit, so one small light does not renew a block.
    /// </summary>
    public const float BlockMeanStart = 0.14f, BlockMeanRamp = 0.2f, BlockMeanLimit = 2;

    /// <summary>
    /// The mean size of a block's differences starts this far above that of noise, which is 3 of its deviations.
    /// </summary>
    public const float BlockSizeMargin = 0.1f, BlockSizeRamp = 0.26f;

    /// <summary>
    /// A block is alert if it or the camera moves, or in step with the change in the block above. Its mean then starts lower, and
    /// its size loses this share of its margin.
    /// </summary>
    public const float AlertPerChange = 4, AlertMeanStart = 0.063f, AlertSize = 0.9f;

    // Measuring noise.

    /// <summary>About this many blocks are measured for noise, in whole rows and in at least so many of them.</summary>
    public const int MeasuredBlocks = 384, LeastMeasuredRows = 4;

    /// <summary>
    /// The range of brightness in the picture is cut into zones. One with fewer blocks leans on a darker one.
    /// </summary>
    public const int Zones = 8, LeastZoneBlocks = 4;

    /// <summary>
    /// Motion and texture only add to a block's reading, so noise is read at a low quantile: lower if the camera moves.
    /// </summary>
    public const double QuietShare = 0.25, MovingQuietShare = 0.1, QuietestShare = 0.05;

    /// <summary>
    /// What pure noise falls short by: whole blocks at the quiet quantile, and their finest band at the quietest.
    /// </summary>
    public const double QuietBias = 1.04, QuietestBias = 1.12;

    /// <summary>
    /// A block is flat if it varies by less than the first times its differences, and has changed if they are more than the
    /// second times its variation.
    /// </summary>
    public const double FlatSlack = 1.12, ChangeSlack = 1.4;

    /// <summary>A block's differences are noise only up to this many times what its finest band leads one to expect.</summary>
    public const double FineSlack = 1.1;

    /// <summary>A measure of correlation may reach the first at once, and grows by the second until two frames agree.</summary>
    public const double FirstCorrelation = 3, CorrelationRise = 1.1;

    /// <summary>
    /// Noise that is this correlated has been through a camera's processing, which may leave more of it at edges. That shows at
    /// this quantile of the blocks, once it passes what even noise reads.
    /// </summary>
    public const double ProcessedGain = 1.3, SpreadShare = 0.6, EvenSpread = 1.25;

    /// <summary>
    /// A block's noise may then be above the usual by a share of the greatest, which is 1 this much further on.
    /// </summary>
    public const double SpreadRamp = 0.5;

    /// <summary>That noise is at most these times what the block's differences and its finest band suggest.</summary>
    public const float LocalSlack = 1.25f, LocalFineSlack = 1.7f;

    /// <summary>
    /// Shrinkage is told of texture that it takes for noise where that is this many times what the differences have room for,
    /// unless so large a share of the noise stands still.
    /// </summary>
    public const float BeliefSlack = 1.08f, PlainFixedShare = 0.5f;

    /// <summary>
    /// A mosaic's colour is held to the noise that shrinkage measures in all four. Under a still camera it may have this many
    /// times as much, as green has under shot noise.
    /// </summary>
    public const float StillMosaicSlack = 1.2f;

    /// <summary>
    /// A change in the noise beyond this ratio is a new gain, and is followed at once. A smaller one is smoothed.
    /// </summary>
    public const double NoiseJump = 1.25, NoiseSmoothing = 0.4;

    /// <summary>A frame that comes again more often than this is a still picture, and all of its noise stands still.</summary>
    public const int MostRepeats = 7;

    // The working scale.

    /// <summary>The least noise that is assumed, in levels: that of rounding.</summary>
    public const double LeastNoise = 0.3;

    /// <summary>The least noise at any brightness, as a share of the greatest. Less would be lost in the working scale.</summary>
    public const double LeastNoiseShare = 1 / 12.0;

    /// <summary>
    /// The working scale puts the greatest noise within a factor of √2 of this, and is kept while that is within 2.
    /// </summary>
    public const int UsualWorkingNoise = 256;

    /// <summary>
    /// The scale follows the noise a frame late. For that frame more noise is held to the most, which only averages less, and
    /// under the least the history is dropped.
    /// </summary>
    public const int LeastWorkingNoise = 9, MostWorkingNoise = 1024;
}
