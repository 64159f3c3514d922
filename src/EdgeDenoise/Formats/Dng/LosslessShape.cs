using System.Runtime.CompilerServices;

namespace EdgeDenoise.Formats.Dng;

/// <summary>
/// How a lossless JPEG (ITU T.81, annex H) lays out and predicts its samples. In a DNG they only fill their tile in order, so its
/// rows need not be the tile's: picamera2 puts two rows side by side, and Adobe takes two columns for two components.
/// </summary>
/// <param name="Predictor">From 1 to 7.</param>
internal readonly record struct LosslessShape(int Width, int Height, int Components, int Precision, int Predictor)
{
    /// <summary>A difference is coded as its bit length, from 0 to this, and then that many bits.</summary>
    public const int LongestDifference = 16;

    public const int LongestCode = 16;

    public int RowSamples => Width * Components;

    public long Samples => (long)RowSamples * Height;

    /// <summary>What a sample is expected to be, from those to its left and above.</summary>
    /// <param name="above">The row before, or nothing for the first row and after a restart.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Predict(ReadOnlySpan<ushort> above, ReadOnlySpan<ushort> row, int i)
    {
        if (i < Components)
        {
            return above.IsEmpty ? 1 << (Precision - 1) : above[i];
        }

        int left = row[i - Components];
        if (above.IsEmpty || Predictor == 1)
        {
            return left;
        }

        int up = above[i], corner = above[i - Components];
        return Predictor switch
        {
            2 => up,
            3 => corner,
            4 => left + up - corner,
            5 => left + ((up - corner) >> 1),
            6 => up + ((left - corner) >> 1),
            _ => (left + up) >> 1,
        };
    }
}
