namespace Denoise.FixedPoint;

/// <summary>
/// The geometry of the three octaves. Each has half the rows of the one before, and its taps twice as far apart along them. No
/// octave skips columns, so vectors stay whole.
/// </summary>
internal static class Octaves
{
    public const int Count = 3, Coarsest = Count - 1;

    /// <summary>Down and up again through the octaves, and the widest pool.</summary>
    public const int Reach = (2 * (1 + 2 + 4)) + (2 * 4);

    /// <summary>The pair that every octave starts from. Row 0 needs row −1, which needs the coarser octave's row −1.</summary>
    public const int FirstPair = -2;

    // For each octave and tap, the sum of the squared weights with which it reads the picture along one axis.
    private static ReadOnlySpan<double> Energies =>
        [3.0 / 8, 1.0 / 2, 3.0 / 8, 11.0 / 64, 3.0 / 16, 7.0 / 64, 43.0 / 512, 11.0 / 128, 23.0 / 512];

    /// <summary>How many of its own input rows below a row an octave and the coarser ones read, at most.</summary>
    public static int LookAhead(int octave) => octave == Coarsest ? 5 : (2 * LookAhead(octave + 1)) + 4;

    /// <summary>A band's deviation under white noise of deviation 1.</summary>
    public static double WhiteGain(int octave, Tap down, Tap along) =>
        Math.Sqrt(Energies[(3 * octave) + (int)down] * Energies[(3 * octave) + (int)along]);
}
