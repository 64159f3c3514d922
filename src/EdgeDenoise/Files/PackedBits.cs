using System.Runtime.InteropServices;

namespace EdgeDenoise.Files;

/// <summary>
/// Rows of samples of up to 16 bits as TIFF and DNG pack them: from the most significant bit on, with no gaps. That is not
/// CSI-2's packing.
/// </summary>
internal static class PackedBits
{
    public static long Bytes(long samples, int bits) => ((samples * bits) + 7) / 8;

    public static void Unpack(ReadOnlySpan<byte> packed, Span<ushort> samples, int bits)
    {
        uint held = 0;
        for (int i = 0, at = 0, count = 0; i < samples.Length; i++)
        {
            for (; count < bits; count += 8)
            {
                held = (held << 8) | packed[at++];
            }

            count -= bits;
            samples[i] = (ushort)((held >> count) & ((1u << bits) - 1));
        }
    }

    public static void Pack(ReadOnlySpan<ushort> samples, Span<byte> packed, int bits)
    {
        uint held = 0;
        int at = 0, count = 0;
        foreach (ushort sample in samples)
        {
            held = (held << bits) | Math.Min(sample, (1u << bits) - 1);
            for (count += bits; count >= 8; count -= 8)
            {
                packed[at++] = (byte)(held >> (count - 8));
            }
        }

        if (count > 0)
        {
            packed[at] = (byte)(held << (8 - count));
        }
    }

    /// <summary>Puts samples into a frame's row, whose length says whether it has one byte for each or two.</summary>
    public static void ToRow(ReadOnlySpan<ushort> samples, Span<byte> row)
    {
        if (row.Length == samples.Length)
        {
            Pack(samples, row, bits: 8);
        }
        else
        {
            MemoryMarshal.AsBytes(samples).CopyTo(row);
        }
    }

    /// <summary>The reverse of <see cref="ToRow"/>.</summary>
    public static void FromRow(ReadOnlySpan<byte> row, Span<ushort> samples)
    {
        if (row.Length == samples.Length)
        {
            Unpack(row, samples, bits: 8);
        }
        else
        {
            row.CopyTo(MemoryMarshal.AsBytes(samples));
        }
    }
}
