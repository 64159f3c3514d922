namespace EdgeDenoise.Formats.Dng;

/// <summary>Decodes one lossless JPEG. Every fault is an <see cref="InvalidDataException"/>.</summary>
internal ref struct LosslessDecoder
{
    private const int MostComponents = 4;

    private readonly ReadOnlySpan<byte> _scan;
    private readonly Codes[] _codes = [];
    private readonly int _restartRows = int.MaxValue;

    // The bits not yet used are the low _count of _bits. The last _invented of them are zeros from beyond the data.
    private ulong _bits;
    private int _at, _count, _invented;
    private bool _sawLongest;

    /// <summary>Reads the headers.</summary>
    public LosslessDecoder(ReadOnlySpan<byte> jpeg)
    {
        const int Lossless = 0xc3, Tables = 0xc4, StartOfScan = 0xda, RestartInterval = 0xdd;
        var tables = new Codes?[MostComponents];
        int interval = 0;
        Require(jpeg is [0xff, 0xd8, ..], "it does not start as a JPEG does");
        for (jpeg = jpeg[2..]; _codes.Length == 0;)
        {
            int length = jpeg is [0xff, _, var high, var low, ..] ? (high << 8) | low : 0;
            Require(length >= 2 && length + 2 <= jpeg.Length, "a header is cut off");
            var body = jpeg[4..(length + 2)];
            switch (jpeg[1])
            {
                case Lossless:
                    Shape = ReadFrame(body);
                    break;
                case Tables:
                    ReadTables(body, tables);
                    break;
                case RestartInterval when body.Length == 2:
                    interval = (body[0] << 8) | body[1];
                    break;
                case StartOfScan:
                    _codes = ReadScan(body, tables);
                    Shape = Shape with { Predictor = body[^3] };
                    break;
                case >= 0xc0 and <= 0xcf:
                    throw new InvalidDataException("it is lossy, or arithmetically coded");
            }

            jpeg = jpeg[(length + 2)..];
        }

        Require(interval % Shape.Width == 0, "it restarts in the middle of a row");
        Require(Shape.Samples <= Math.Min(8L * jpeg.Length, int.MaxValue / 2), "it is too short for its size");
        _restartRows = interval > 0 ? interval / Shape.Width : int.MaxValue;
        _scan = jpeg;
    }

    public LosslessShape Shape { get; }

    public ushort[] Decode()
    {
        ushort[] samples = new ushort[Shape.Samples];
        bool sound = TryDecode(samples, bitsAfterLongest: false);

        // The standard gives the longest difference no further bits. picamera2's encoder writes 16, as early DNG writers did.
        if (_sawLongest && !(sound && IsAtEnd))
        {
            sound = (TryDecode(samples, bitsAfterLongest: true) && IsAtEnd) || TryDecode(samples, bitsAfterLongest: false);
        }

        Require(sound, "its data is corrupt, or ends early");
        return samples;
    }

    private readonly bool IsAtEnd => _count - _invented < 8 && _scan[_at..] is [] or [0xff, not 0, ..];

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }

    private static LosslessShape ReadFrame(ReadOnlySpan<byte> body)
    {
        const int NotSubsampled = 0x11;
        Require(
            body is [>= 2 and <= 16, _, _, _, _, >= 1 and <= MostComponents and var count, ..] && body.Length == 6 + (3 * count),
            "its frame header is not valid");
        for (int at = 7; at < body.Length; at += 3)
        {
            Require(body[at] == NotSubsampled, "it is subsampled");
        }

        var shape = new LosslessShape((body[3] << 8) | body[4], (body[1] << 8) | body[2], body[5], body[0], Predictor: 1);
        Require(shape.Samples > 0, "it has no size");
        return shape;
    }

    private static void ReadTables(ReadOnlySpan<byte> body, Codes?[] tables)
    {
        const int Start = 1 + LosslessShape.LongestCode;
        while (!body.IsEmpty)
        {
            int end = Start + (body.Length < Start ? 0 : body[1..Start].ToArray().Sum(count => count));
            Require(body[0] < MostComponents && end <= body.Length, "a Huffman table is not valid");
            tables[body[0]] = new Codes(body[1..Start], body[Start..end]);
            body = body[end..];
        }
    }

    private readonly Codes[] ReadScan(ReadOnlySpan<byte> body, Codes?[] tables)
    {
        int count = Shape.Components;
        Require(
            count > 0 && body.Length == 4 + (2 * count) && body[^3..] is [>= 1 and <= 7, _, 0], "its scan header is not valid");
        var codes = new Codes[count];
        for (int i = 0; i < count; i++)
        {
            codes[i] = tables.ElementAtOrDefault(body[2 + (2 * i)] >> 4)
                ?? throw new InvalidDataException("it lacks a Huffman table");
        }

        return codes;
    }

    private bool TryDecode(Span<ushort> samples, bool bitsAfterLongest)
    {
        (_at, _count, _invented) = (0, 0, 0);
        var shape = Shape;
        for (int y = 0; y < shape.Height; y++)
        {
            bool restarts = y % _restartRows == 0;
            if (restarts && y > 0 && !TryRestart())
            {
                return false;
            }

            var row = samples.Slice(y * shape.RowSamples, shape.RowSamples);
            var above = restarts ? [] : samples.Slice((y - 1) * shape.RowSamples, shape.RowSamples);
            for (int i = 0, component = 0; i < row.Length; i++, component = component + 1 == _codes.Length ? 0 : component + 1)
            {
                Refill();
                var (codeBits, length) = _codes[component].Find((ushort)(_bits >> (_count - LosslessShape.LongestCode)));
                if (length > LosslessShape.LongestDifference)
                {
                    return false;
                }

                bool longest = length == LosslessShape.LongestDifference, bare = longest && !bitsAfterLongest;
                _sawLongest |= longest;
                _count -= codeBits + (bare ? 0 : length);

                // A difference whose first bit is clear is negative.
                int mask = (1 << length) - 1, bits = (int)(_bits >> _count) & mask;
                row[i] = (ushort)(shape.Predict(above, row, i) + (bare ? short.MinValue : bits > mask >> 1 ? bits : bits - mask));
            }

            if (_count < _invented)
            {
                return false;
            }
        }

        return true;
    }

    private bool TryRestart()
    {
        bool found = _scan[_at..] is [0xff, >= 0xd0 and <= 0xd7, ..];
        (_at, _count, _invented) = (_at + (found ? 2 : 0), 0, 0);
        return found;
    }

    // Afterwards there are bits for the longest code and the longest difference. In the data, a zero follows each 0xff.
    private void Refill()
    {
        for (; _count < 32; _count += 8)
        {
            int next = _at < _scan.Length ? _scan[_at] : 0;
            bool ended = _at >= _scan.Length || (next == 0xff && _scan[_at..] is not [_, 0, ..]);
            _bits = (_bits << 8) | (byte)(ended ? 0 : next);
            (_at, _invented) = ended ? (_at, _invented + 8) : (_at + (next == 0xff ? 2 : 1), _invented);
        }
    }

    /// <summary>A canonical Huffman table: shorter codes come first, and codes of one length count up.</summary>
    private sealed class Codes
    {
        // For each length, where its codes end when padded to 16 bits, and what turns one into its index among the values.
        private readonly (int End, int ToIndex)[] _lengths = new (int, int)[LosslessShape.LongestCode];
        private readonly byte[] _values;

        public Codes(ReadOnlySpan<byte> counts, ReadOnlySpan<byte> values)
        {
            _values = values.ToArray();
            for (int i = 0, code = 0, index = 0; i < counts.Length; index += counts[i], code = (code + counts[i]) << 1, i++)
            {
                Require(code + counts[i] <= 2 << i, "a Huffman table has too many codes");
                _lengths[i] = ((code + counts[i]) << (counts.Length - 1 - i), index - code);
            }
        }

        /// <summary>
        /// The length and the value of the code that starts these bits. With no such code, the value is too large.
        /// </summary>
        public (int Bits, int Value) Find(ushort next)
        {
            for (int i = 0; i < _lengths.Length; i++)
            {
                if (next < _lengths[i].End)
                {
                    return (i + 1, _values[(next >> (_lengths.Length - 1 - i)) + _lengths[i].ToIndex]);
                }
            }

            return (0, int.MaxValue);
        }
    }
}
