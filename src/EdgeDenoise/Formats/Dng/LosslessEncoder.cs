using System.Numerics;
using EdgeDenoise.Rig.Recording;

namespace EdgeDenoise.Formats.Dng;

/// <summary>Encodes one lossless JPEG, with one Huffman table that is fitted to its samples.</summary>
internal static class LosslessEncoder
{
    private const int Symbols = LosslessShape.LongestDifference + 1;

    /// <param name="white">No sample is larger.</param>
    public static byte[] Encode(ReadOnlySpan<ushort> samples, LosslessShape shape, int white)
    {
        shape = shape with { Precision = Math.Max(shape.Precision, int.Log2(white) + 1) };
        short[] differences = new short[shape.RowSamples];
        long[] uses = new long[Symbols];
        for (int y = 0; y < shape.Height; y++)
        {
            foreach (short difference in Differences(samples, shape, y, differences))
            {
                uses[BitLength(difference)]++;
            }
        }

        var table = FitTable(uses);
        var codes = new (int Code, int Bits)[Symbols];
        for (int i = 0, code = 0; i < table.Length; i++, code++)
        {
            code <<= i == 0 ? 0 : table[i].Bits - table[i - 1].Bits;
            codes[table[i].Symbol] = (code, table[i].Bits);
        }

        // One byte in about 256 is followed by a zero.
        long bits = Enumerable.Range(0, Symbols).Sum(symbol => uses[symbol] * (codes[symbol].Bits + symbol));
        List<byte> jpeg = new((int)(bits / 8 * 65 / 64) + 128);
        jpeg.AddRange(Headers(shape, table));
        ulong held = 0;
        int count = 0;
        for (int y = 0; y < shape.Height; y++)
        {
            foreach (short difference in Differences(samples, shape, y, differences))
            {
                int length = BitLength(difference);
                Put(codes[length].Code, codes[length].Bits);
                Put(difference < 0 ? difference - 1 : difference, length % LosslessShape.LongestDifference);
            }
        }

        Put(-1, -count & 7);
        return [.. jpeg, 0xff, 0xd9];

        void Put(int value, int length)
        {
            held = (held << length) | (uint)(value & ((1 << length) - 1));
            for (count += length; count >= 8; count -= 8)
            {
                jpeg.Add((byte)(held >> (count - 8)));
                if (jpeg[^1] == 0xff)
                {
                    jpeg.Add(0);
                }
            }
        }
    }

    private static int BitLength(int difference) => 32 - BitOperations.LeadingZeroCount((uint)Math.Abs(difference));

    // Differences are taken modulo 2^16.
    private static short[] Differences(ReadOnlySpan<ushort> samples, LosslessShape shape, int y, short[] differences)
    {
        var row = samples.Slice(y * shape.RowSamples, shape.RowSamples);
        var above = y == 0 ? [] : samples.Slice((y - 1) * shape.RowSamples, shape.RowSamples);
        for (int i = 0; i < row.Length; i++)
        {
            differences[i] = (short)(row[i] - shape.Predict(above, row, i));
        }

        return differences;
    }

    /// <summary>The symbols that occur, each with the length of its code, the shortest first.</summary>
    private static (int Symbol, int Bits)[] FitTable(long[] uses)
    {
        // With no weight under a 512th of the total, no code passes 16 bits. A spare symbol takes the code of all ones, which
        // JPEG forbids.
        long least = (uses.Sum() / 512) + 1;
        int[] symbols =
            [.. Enumerable.Range(0, Symbols).Where(symbol => uses[symbol] > 0).OrderByDescending(symbol => uses[symbol])];
        int[] bits = new int[symbols.Length + 1];
        var trees = new PriorityQueue<int[], long>(
            bits.Select((_, i) => ((int[])[i], least + (i < symbols.Length ? uses[symbols[i]] : 0))));
        while (trees.TryDequeue(out int[]? first, out long weight) && trees.TryDequeue(out int[]? second, out long more))
        {
            int[] leaves = [.. first, .. second];
            Array.ForEach(leaves, leaf => bits[leaf]++);
            trees.Enqueue(leaves, weight + more);
        }

        return [.. symbols.Zip(bits.Order())];
    }

    private static byte[] Headers(LosslessShape shape, (int Symbol, int Bits)[] table)
    {
        var components = Enumerable.Range(0, shape.Components);
        int[] frame = [shape.Precision, shape.Height >> 8, shape.Height, shape.Width >> 8, shape.Width, shape.Components];
        var counts = Enumerable.Range(1, LosslessShape.LongestCode).Select(bits => table.Count(entry => entry.Bits == bits));
        return
        [
            0xff, 0xd8,
            .. Segment(0xc3, [.. frame, .. components.SelectMany(id => (int[])[id, 0x11, 0])]),
            .. Segment(0xc4, [0, .. counts, .. table.Select(entry => entry.Symbol)]),
            .. Segment(0xda, [shape.Components, .. components.SelectMany(id => (int[])[id, 0]), shape.Predictor, 0, 0]),
        ];

        static byte[] Segment(byte marker, int[] body) =>
            [0xff, marker, 0, (byte)(body.Length + 2), .. body.Select(value => (byte)value)];
    }
}
