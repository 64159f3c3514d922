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
    public const int Flat = 8, Even = 13;

    /// <summary>
    /// All in the group; those within 8 levels of their neighbours; and those 48 or more, 96 or more and 128 off.
    /// </summary>
    public const int Calm = 0, Close = 1, Off = 2, Far = 3, TopBit = 4;

    /// <summary>Every sample that was looked at.</summary>
    public const int Samples = 18;

    public const int Length = 19;
}
