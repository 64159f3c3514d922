namespace Denoise.FixedPoint;

/// <summary>
/// The thresholds of <c>stripes</c>. A line is a row or a column, and its offset is what the sensor added to it.
/// </summary>
internal static class StripeTuning
{
    /// <summary>A line is averaged in this many parts, so that each half of it can outvote a star or an edge.</summary>
    public const int Zones = 8;

    /// <summary>Up to four runs of 64 lines are tested, which gives the offsets' deviation to about 7%.</summary>
    public const int Runs = 4, RunLines = 64, MostLines = Runs * RunLines;

    /// <summary>With fewer lines, or lines shorter than two samples a zone, chance looks like stripes too often.</summary>
    public const int LeastLines = 32, LeastLength = 2 * Zones;

    /// <summary>Lines are compared up to this far apart. A pattern that repeats within it is scenery, such as blinds.</summary>
    public const int LongestPeriod = 24;

    /// <summary>
    /// What the two halves of the lines share must pass what they do not by Agreement + AgreementByChance / √lines.
    /// Photographs stay under 1.7 on 64 lines, and offsets of a third of the noise give 4.
    /// </summary>
    public const double Agreement = 1.5, AgreementByChance = 8;

    /// <summary>
    /// Stripes that have been found are kept down to this share of that bound, so that a video does not flicker.
    /// </summary>
    public const double AgreementToKeep = 0.75;

    /// <summary>
    /// The least difference between lines at any distance, over the greatest. Offsets give about 0.8, and what a lens has
    /// blurred or what repeats gives far less.
    /// </summary>
    public const double LeastWhiteness = 0.45;

    /// <summary>
    /// Offsets in deviations of the noise. Fainter ones do not show, and stronger ones are a fence or a bar code.
    /// </summary>
    public const double Faintest = 0.1, Strongest = 10;

    /// <summary>A line is compared with this many on each side. The mean of 21 offsets, 22% of their deviation, stays.</summary>
    public const int Neighbors = 10;

    /// <summary>
    /// In its deviations: a difference between two samples counts in full up to this, and not at all from twice it.
    /// </summary>
    public const double SampleEdge = 2.5;

    /// <summary>The same for two lines. A horizon that is further off is left sharp.</summary>
    public const double LineEdge = 3;

    /// <summary>
    /// A row's offset is measured for each block of 16 frame columns, over that block and its two neighbours. Threads share no
    /// rows, so a wider window would widen every strip's halo.
    /// </summary>
    public const int BlockColumns = 16, WindowBlocks = 3;

    /// <summary>
    /// Noise in a row's measured offset is in the row too, so removing a little more than Wiener's share gains.
    /// </summary>
    public const double RowShareBoost = 1.3;

    /// <summary>A column's zone averages at most this many rows, whose bytes then add up within 16 bits.</summary>
    public const int MostZoneRows = 64;

    /// <summary>The top rows fill every zone first, because a stream's first frame shows no more before it is filtered.</summary>
    public const int TopRows = 4 * Zones;

    /// <summary>Until stripes are found, one frame in this many is measured.</summary>
    public const int IdleFrames = 8;

    /// <summary>Column stripes stand still, so a frame moves their offsets only by this share.</summary>
    public const double ColumnSmoothing = 0.25;

    /// <summary>A change of this share of the offsets' deviation is a new pattern, as after a thermal camera's shutter.</summary>
    public const double ColumnJump = 0.7;
}
