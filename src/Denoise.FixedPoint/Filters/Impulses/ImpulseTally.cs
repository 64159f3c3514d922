namespace Denoise.FixedPoint;

/// <summary>
/// Where an <see cref="ImpulseEstimator"/>'s tally keeps each count of samples. <see cref="ImpulseTuning"/> has the distances.
/// </summary>
/// <remarks>
/// A <i>bare</i> count leaves out bright samples whose adjacent pixels are raised, as a star's are, and counts twice those whose
/// adjacent pixels are as much lowered. Chance does both equally often, so it falls short of the plain count by the stars.
/// </remarks>
internal static class ImpulseTally
{
    /// <summary>For each extreme, a group of the six counts below.</summary>
    public const int Black = 0, White = 6;

    /// <summary>At the extreme, whatever the neighbours.</summary>
    public const int All = 0;

    /// <summary>All eight neighbours are well clear of the extreme.</summary>
    public const int Clear = 1;

    /// <summary>Of the clear: those at the extreme, the same counted bare, and those just short of it.</summary>
    public const int Lone = 2, BareLone = 3, Beside = 4;

    /// <summary>Of the lone, those whose row is at the extreme two samples away on both sides.</summary>
    public const int LoneRepeated = 5;

    /// <summary>For flat and for gentle neighbours, a group of the nine counts below.</summary>
    public const int Flat = 12, Gentle = 21;

    /// <summary>All in the group, and those close to their neighbours.</summary>
    public const int Calm = 0, Close = 1;

    /// <summary>Those at neither extreme that are off their neighbours, and those that are far off. Each also bare.</summary>
    public const int Off = 2, BareOff = 3, Far = 4, BareFar = 5;

    /// <summary>Those that are off and below their neighbours, and those far off by one of the top two bits.</summary>
    public const int OffBelow = 6, OneBit = 7;

    /// <summary>Those that are off, and whose row is nearer to them than to their neighbours two samples to each side.</summary>
    public const int OffRepeated = 8;

    /// <summary>
    /// A group of the nine counts below, among samples whose upper left neighbour is at the extreme. A sound neighbour is well
    /// clear of that extreme, and not at the other.
    /// </summary>
    public const int AmidBlack = 30, AmidWhite = 39;

    /// <summary>Those under a sound neighbour, and of them those at the extreme.</summary>
    public const int Under = 0, UnderStruck = 1;

    /// <summary>
    /// Those between two sound neighbours. Of them, those at the extreme; at it or just short of it; at the other extreme; and
    /// those whose two neighbours are not off each other.
    /// </summary>
    public const int Between = 2, Struck = 3, NearlyStruck = 4, Opposite = 5, Alike = 6;

    /// <summary>Those whose upper right neighbour is sound, and of them those at the extreme.</summary>
    public const int Aslant = 7, AslantStruck = 8;

    /// <summary>Every sample that was looked at.</summary>
    public const int Samples = 48;

    /// <summary>Not counts, but a strip's highest level, and how far its lowest is below the container's white.</summary>
    public const int Highest = 49, LowestBelowWhite = 50;

    public const int Length = 51;
}
