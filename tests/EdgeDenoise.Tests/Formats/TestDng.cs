namespace EdgeDenoise.Tests.Formats;

/// <summary>Writes DNGs as other programs do, sharing no code with ours. The tests have dcraw vouch for them.</summary>
internal sealed record TestDng(int Width = 48, int Height = 36, int Bits = 12)
{
    public bool IsBigEndian { get; init; }

    public bool IsMono { get; init; }

    public (int Width, int Height)? Tile { get; init; }

    public int? StripRows { get; init; }

    /// <summary>Stores the last tile first.</summary>
    public bool IsReversed { get; init; }

    /// <summary>A lossless JPEG's predictor, or 0 for no compression.</summary>
    public int Predictor { get; init; }

    /// <summary>
    /// As picamera2 does: two rows in one, and further bits after the longest difference. Otherwise two components.
    /// </summary>
    public bool IsLikePicamera2 { get; init; }

    /// <summary>Tags to add or replace, each with its TIFF type. One with no values is left out.</summary>
    public (int Id, int Type, long[] Values)[] Tags { get; init; } = [];

    public ushort[] Random(int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Width * Height).Select(_ => (ushort)random.Next(1 << Bits))];
    }

    /// <summary>The directory comes first for picamera2, and last otherwise.</summary>
    public byte[] Write(ushort[] samples)
    {
        var (width, height) = Tile ?? (Width, StripRows ?? Height);
        byte[][] pieces =
        [
            .. from top in Enumerable.Range(0, Height).Where(y => y % height == 0)
               from left in Enumerable.Range(0, Width).Where(x => x % width == 0)
               let rows = Enumerable.Range(top, Tile is null ? Math.Min(height, Height - top) : height)
                   .Select(y => Enumerable.Range(left, width)
                       .Select(x => x < Width && y < Height ? samples[(y * Width) + x] : 0).ToArray())
               select Predictor > 0 ? Compress([.. rows.SelectMany(row => row)], width) : [.. rows.SelectMany(Pack)],
        ];
        const int Room = 1024;
        byte[] data = [.. (IsReversed ? Enumerable.Reverse(pieces) : pieces).SelectMany(piece => piece)];
        int start = IsLikePicamera2 ? Room : 8, directory = IsLikePicamera2 ? 8 : 8 + data.Length + (data.Length % 2);
        long[] offsets =
            [.. pieces.Select((_, i) => start + (IsReversed ? pieces[(i + 1)..] : pieces[..i]).Sum(piece => (long)piece.Length))];
        long[] lengths = [.. pieces.Select(piece => (long)piece.Length)];
        (int Id, int Type, long[] Values)[] tags =
        [
            .. Tags,
            (254, 4, [0]), (256, 4, [Width]), (257, 4, [Height]), (258, 3, [Bits]), (259, 3, [Predictor > 0 ? 7 : 1]),
            (262, 3, [IsMono ? 34892 : 32803]), (271, 2, [.. "Maker\0"]), (272, 2, [.. "Model\0"]), (277, 3, [1]),
            (50706, 1, [1, 4, 0, 0]), (50717, 4, [(1 << Bits) - 1]),
            .. IsMono ? [] : ((int, int, long[])[])[(33421, 3, [2, 2]), (33422, 1, [1, 0, 2, 1])],
            .. Tile is null
                ? [(273, 4, offsets), (278, 4, [height]), (279, 4, lengths)]
                : ((int, int, long[])[])[(322, 4, [width]), (323, 4, [height]), (324, 4, offsets), (325, 3, lengths)],
        ];
        byte[] header = [.. IsBigEndian ? "MM"u8 : "II"u8, .. Number(2, 42), .. Number(4, directory)];
        byte[] listed = Directory(
            [.. tags.DistinctBy(tag => tag.Id).Where(tag => tag.Values.Length > 0).OrderBy(tag => tag.Id)], directory);
        return IsLikePicamera2
            ? [.. header, .. listed, .. new byte[Room - 8 - listed.Length], .. data]
            : [.. header, .. data, .. new byte[data.Length % 2], .. listed];
    }

    private static IEnumerable<byte> FromBits(string bits) =>
        bits.Chunk(8).Select(eight => Convert.ToByte(new string(eight).PadRight(8, '0'), fromBase: 2));

    private static string ToBits(int value, int count) => Convert.ToString(value, toBase: 2).PadLeft(32, '0')[^count..];

    private byte[] Number(int size, long value) => IsBigEndian
        ? [.. Enumerable.Reverse(BitConverter.GetBytes(value)[..size])]
        : BitConverter.GetBytes(value)[..size];

    private byte[] Directory((int Id, int Type, long[] Values)[] tags, int offset)
    {
        List<byte> entries = [.. Number(2, tags.Length)], values = [];
        foreach (var (id, type, numbers) in tags)
        {
            byte[] value = [.. numbers.SelectMany(number => Number(type switch { 3 => 2, 4 => 4, _ => 1 }, number))];
            byte[] field = value.Length > 4 ? Number(4, offset + 6 + (12 * tags.Length) + values.Count) : [.. value, 0, 0, 0];
            entries.AddRange([.. Number(2, id), .. Number(2, type), .. Number(4, numbers.Length), .. field[..4]]);
            values.AddRange(value.Length > 4 ? value : []);
        }

        return [.. entries, 0, 0, 0, 0, .. values];
    }

    private IEnumerable<byte> Pack(int[] row) =>
        Bits == 16 ? row.SelectMany(sample => Number(2, sample))
            : FromBits(string.Concat(row.Select(sample => ToBits(sample, Bits))));

    // Each bit length has a code of five bits: the length itself.
    private byte[] Compress(int[] samples, int width)
    {
        var (row, step) = IsLikePicamera2 ? (2 * width, 1) : (width, 2);
        string scan = string.Concat(samples.Select((sample, i) =>
        {
            int difference = IsLikePicamera2 ? sample - Predict(i) : (short)(sample - Predict(i));
            int length = difference == 0 ? 0 : int.Log2(Math.Abs(difference)) + 1;
            return ToBits(length, 5)
                + (length == 16 && !IsLikePicamera2 ? "" : ToBits(difference - (difference < 0 ? 1 : 0), length));
        }));
        int height = samples.Length / row, columns = row / step;
        int[] headers =
        [
            0xff, 0xd8, 0xff, 0xc3, 0, 8 + (3 * step), Bits, height >> 8, height, columns >> 8, columns, step,
            .. Enumerable.Range(0, step).SelectMany(id => (int[])[id, 0x11, 0]),
            0xff, 0xc4, 0, 36, 0, 0, 0, 0, 0, 17, .. new int[11], .. Enumerable.Range(0, 17),
            0xff, 0xda, 0, 6 + (2 * step), step, .. Enumerable.Range(0, step).SelectMany(id => (int[])[id, 0]), Predictor, 0, 0,
        ];
        var stuffed = FromBits(scan).SelectMany(b => b == 0xff ? [b, 0] : (byte[])[b]);
        return [.. headers.Select(value => (byte)value), .. stuffed, 0xff, 0xd9];

        int Predict(int i)
        {
            if (i < row || i % row < step)
            {
                return i < step ? 1 << (Bits - 1) : samples[i < row ? i - step : i - row];
            }

            int a = samples[i - step], b = samples[i - row], c = samples[i - row - step];
            return ((int[])[a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) >> 1])[Predictor - 1];
        }
    }
}
