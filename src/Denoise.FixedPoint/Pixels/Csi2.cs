using System.Runtime.Intrinsics;

namespace Denoise.FixedPoint;

/// <summary>
/// MIPI CSI-2 packed raw. A group holds the top 8 bits of each of its samples, then one byte of all their low bits with
/// the first sample's lowest: four samples at 10 bits, two at 12.
/// </summary>
internal static unsafe class Csi2
{
    private const int BlockSamples = 8;

    public static int PackedBytes(int samples, int depth)
    {
        int group = GroupSamples(depth);
        return (samples + group - 1) / group * (group + 1);
    }

    public static void Unpack(ReadOnlySpan<byte> packed, Span<ushort> samples, int depth)
    {
        fixed (byte* source = packed[..PackedBytes(samples.Length, depth)])
        fixed (ushort* target = samples)
        {
            Unpack(source, target, samples.Length, depth);
        }
    }

    public static void Pack(ReadOnlySpan<ushort> samples, Span<byte> packed, int depth)
    {
        fixed (ushort* source = samples)
        fixed (byte* target = packed[..PackedBytes(samples.Length, depth)])
        {
            Pack(source, target, samples.Length, depth);
        }
    }

    public static void Unpack(byte* packed, ushort* samples, int count, int depth)
    {
        int lowBits = depth - 8, group = GroupSamples(depth);
        int done = VectorSamples(count, depth);
        if (done > 0)
        {
            // Each word becomes (top byte, shared byte). Multiplying lifts the sample's own low bits to the top of that byte.
            var pairs = depth == 10
                ? Vector128.Create((byte)4, 0, 4, 1, 4, 2, 4, 3, 9, 5, 9, 6, 9, 7, 9, 8)
                : Vector128.Create((byte)2, 0, 2, 1, 5, 3, 5, 4, 8, 6, 8, 7, 11, 9, 11, 10);
            var lift = depth == 10
                ? Vector128.Create((ushort)64, 16, 4, 1, 64, 16, 4, 1)
                : Vector128.Create((ushort)16, 1, 16, 1, 16, 1, 16, 1);
            var lowByte = Vector128.Create((ushort)0xFF);
            byte* block = packed;
            for (int x = 0; x < done; x += BlockSamples, block += depth)
            {
                var words = Vector128.ShuffleNative(Vector128.Load(block), pairs).AsUInt16();
                (Vector128.ConditionalSelect(lowByte, words * lift, words) >>> (8 - lowBits)).Store(samples + x);
            }
        }

        for (int x = done; x < count; x++)
        {
            byte* start = packed + (x / group * (group + 1));
            int low = (start[group] >> (x % group * lowBits)) & ((1 << lowBits) - 1);
            samples[x] = (ushort)((start[x % group] << lowBits) | low);
        }
    }

    public static void Pack(ushort* samples, byte* packed, int count, int depth)
    {
        int lowBits = depth - 8, group = GroupSamples(depth);
        int done = VectorSamples(count, depth);
        if (done > 0)
        {
            var place = depth == 10
                ? Vector128.Create((ushort)1, 4, 16, 64, 1, 4, 16, 64)
                : Vector128.Create((ushort)1, 16, 1, 16, 1, 16, 1, 16);
            var order = depth == 10
                ? Vector128.Create((byte)1, 3, 5, 7, 0, 9, 11, 13, 15, 8, 0, 0, 0, 0, 0, 0)
                : Vector128.Create((byte)1, 3, 0, 5, 7, 4, 9, 11, 8, 13, 15, 12, 0, 0, 0, 0);
            var lowMask = Vector128.Create((ushort)((1 << lowBits) - 1));
            var lowByte = Vector128.Create((ushort)0xFF);
            var secondPair = depth == 10 ? Vector128<ulong>.AllBitsSet : Vector128<ulong>.Zero;
            byte* block = packed;
            for (int x = 0; x < done; x += BlockSamples, block += depth)
            {
                // A group's low bits gather in the low byte of its first word. Top bytes stay in their own words.
                var words = Vector128.Load(samples + x);
                var lows = ((words & lowMask) * place).AsUInt32();
                var pairs = (lows | (lows >>> 16)).AsUInt64();
                var shared = (pairs | ((pairs >>> 32) & secondPair)).AsUInt16();
                var both = Vector128.ConditionalSelect(lowByte, shared, words << (8 - lowBits));
                Vector128.ShuffleNative(both.AsByte(), order).Store(block);
            }
        }

        for (int x = done; x < count; x += group)
        {
            byte* start = packed + (x / group * (group + 1));
            int shared = 0;
            for (int i = 0; i < group; i++)
            {
                int sample = x + i < count ? samples[x + i] : 0;
                start[i] = (byte)(sample >> lowBits);
                shared |= (sample & ((1 << lowBits) - 1)) << (i * lowBits);
            }

            start[group] = (byte)shared;
        }
    }

    private static int GroupSamples(int depth) => 8 / (depth - 8);

    /// <summary>
    /// A block of eight samples takes <paramref name="depth"/> bytes but is moved as 16, which must fit the row.
    /// </summary>
    private static int VectorSamples(int count, int depth)
    {
        int spare = PackedBytes(count, depth) - Vector128<byte>.Count;
        return Vector128.IsHardwareAccelerated && spare >= 0 ? ((spare / depth) + 1) * BlockSamples : 0;
    }
}
