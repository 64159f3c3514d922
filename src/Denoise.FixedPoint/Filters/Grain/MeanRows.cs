namespace Denoise.FixedPoint;

/// <summary>
/// The rows that a temporal mean hands to <c>grain</c>: a channel's means, which fill 16 bits, and then its gains in Q12.
/// </summary>
internal static class MeanRows
{
    public static int FractionBits(Channel channel) => channel.SampleBytes == 1 ? 8 : 16 - Lane.BitLength(channel.MaxValue);

    /// <summary>The byte at which the gains start.</summary>
    public static int GainsAt(int width) => WorkingMemory.Aligned(width * sizeof(ushort));

    public static int Bytes(Channel channel) => 2 * GainsAt(channel.Width);
}
