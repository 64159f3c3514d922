namespace Denoise.FixedPoint;

/// <summary>Where an <see cref="ImpulseEstimator"/>'s tally keeps each count of samples.</summary>
internal static class ImpulseTally
{
    /// <summary>A group of <see cref="Clear"/>, <see cref="Lone"/>, <see cref="Beside"/> and <see cref="All"/>.</summary>
    public const int Black = 0, White = 4;

    /// <summary>All eight neighbours are well clear of the extreme.</summary>
    public const int Clear = 0;

    /// <summary>Of the clear, those at the extreme.</summary>
    public const int Lone = 1;

    /// <summary>Of the clear, those at the extreme or just short of it.</summary>
    public const int Beside = 2;

    /// <summary>At the extreme, whatever the neighbours.</summary>
    public const int All = 3;

    /// <summary>A group of the five counts below, for neighbours that span less than 24 or less than 64 of 256 levels.</summary>
    public const int Flat = 8, Gentle = 13;

    /// <summary>
    /// All in the group; those within 8 levels of their neighbours; and those 48 or more, 96 or more and 128 off.
    /// </summary>
    public const int Calm = 0, Close = 1, Off = 2, Far = 3, TopBit = 4;

    /// <summary>Every sample that was looked at.</summary>
    public const int Samples = 18;

    /// <summary>Those no brighter than an eighth of white, and those whose neighbours are all below 96 levels.</summary>
    public const int Dark = 19, Dim = 20;

    /// <summary>Those less than 48 levels off that still stand well above, or well below, all their neighbours.</summary>
    public const int FaintPeaks = 21, FaintPits = 22;

    /// <summary>
    /// A group of the counts below, among samples whose upper left neighbour is at the extreme. A sound neighbour is well clear
    /// of that extreme, and not at the other.
    /// </summary>
    public const int AmidBlack = 23, AmidWhite = 30;

    /// <summary>Those under a sound neighbour, and of them those at the extreme.</summary>
    public const int Under = 0, UnderStruck = 1;

    /// <summary>
    /// Those between two sound neighbours. Of them, those at the extreme; at it or just short of it; at the other extreme; and
    /// those whose two neighbours are within 48 levels of each other.
    /// </summary>
    public const int Between = 2, Struck = 3, NearlyStruck = 4, Opposite = 5, Alike = 6;

    /// <summary>Those whose neighbours span less than 8 levels, and of them those 48 or more off.</summary>
    public const int Smooth = 37, SmoothOff = 38;

    public const int Length = 39;
}
