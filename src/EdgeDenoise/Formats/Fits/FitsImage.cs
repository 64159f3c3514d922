using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Fits;

/// <summary>
/// The first image of a FITS file, with its rows in the order of the file. A third axis of 3 is red, green and blue, and of any
/// other length it is frames.
/// </summary>
internal sealed class FitsImage : SeekableSource.IRows
{
    /// <summary>FITS has no unsigned 16-bit type. This BZERO stands for one.</summary>
    public const int UnsignedZero = 32768;

    private const int MostHdusSearched = 1000;

    private readonly byte[] _stored;
    private readonly double[] _plane = [];
    private readonly double _zero, _scale;
    private readonly double? _blank;

    /// <param name="bayerOrder">What the user says, which overrules the header.</param>
    /// <exception cref="InputException">It has no image that can be read.</exception>
    public FitsImage(SeekableFile file, string? bayerOrder)
    {
        (File, Header) = (file, FindImage(file));
        long[] axes = Header.Axes;
        if (axes.Skip(3).Any(length => length != 1))
        {
            throw new InputException($"{file.Name} is a FITS image of {string.Join(" × ", axes)}. At most three axes are read.");
        }

        long planes = axes.ElementAtOrDefault(2) is > 0 and var length ? length : 1;
        (Channels, Frames) = planes == 3 ? (3, 1L) : (1, planes);
        Type = TypeOf(Header);
        (_zero, _scale) = (Header.Number("BZERO") ?? 0, Header.Number("BSCALE") ?? 1);
        _blank = Type.Kind == NumberKind.Float ? null : Header.Number("BLANK");
        if (_scale == 0)
        {
            throw Header.Bad("BSCALE is 0");
        }

        bool areCounts = _scale == 1 && _blank is null && (Type.Bytes, _zero) is (1, 0) or (2, UnsignedZero);
        var format = Geometry.Interleaved(Channels, areCounts && Type.Bytes == 1 ? byte.MaxValue : ushort.MaxValue);
        IsBottomUp = "BOTTOM-UP".Equals(Header.Text("ROWORDER"), StringComparison.OrdinalIgnoreCase);
        Layout = Geometry.FromHeader(file.Name, axes[0], axes[1], format)
            .WithBayerOrder(file.Name, bayerOrder ?? (Channels == 1 ? OrderAsStored(axes[1]) : null));
        if ((double)planes * PlaneBytes > file.Length - Header.End)
        {
            throw new InputException(
                $"{file.Name} is cut off: {file.Length:N0} bytes cannot hold "
                + $"the {string.Join(" × ", axes)} samples that it promises.");
        }

        _stored = new byte[Layout.Width * Type.Bytes];
        if (!areCounts)
        {
            _plane = new double[Layout.Width];
            var exact = new NumberType(NumberKind.Float, Type is (NumberKind.Float, 4) && (_zero, _scale) == (0, 1) ? 4 : 8);
            int period = Layout.Format.Model == ColorModel.Bayer ? 2 : Channels;
            Deep = new DeepSamples(exact, Layout.Width * Channels, Frames * Layout.Height, period, ReadValues);
        }
    }

    public SeekableFile File { get; }

    public FitsHeader Header { get; }

    public FrameLayout Layout { get; }

    public NumberType Type { get; }

    public int Channels { get; }

    public long Frames { get; }

    public long CurrentFrame { get; private set; }

    public bool IsBottomUp { get; }

    /// <summary>Null where the samples are plain unsigned counts of 8 or 16 bits.</summary>
    public DeepSamples? Deep { get; }

    /// <summary>Where the next HDU starts, if there is one.</summary>
    public long End => Header.End + DataBytes + FitsHeader.Padding(DataBytes);

    private long PlaneBytes => (long)Layout.Width * Layout.Height * Type.Bytes;

    private long DataBytes => Frames * Channels * PlaneBytes;

    public void SelectFrame(long frame)
    {
        CurrentFrame = frame;
        Deep?.FirstRow = frame * Layout.Height;
    }

    public void Read(int y, Span<byte> row)
    {
        var counts = MemoryMarshal.Cast<byte, ushort>(row);
        if (Deep is not null)
        {
            Deep.ReadCounts(y, counts);
            return;
        }

        for (int channel = 0; channel < Channels; channel++)
        {
            var stored = ReadStored((CurrentFrame * Layout.Height) + y, channel);
            var signed = MemoryMarshal.Cast<byte, ushort>(stored);
            for (int x = 0, at = channel; Type.Bytes == 1 && x < stored.Length; x++, at += Channels)
            {
                row[at] = stored[x];
            }

            for (int x = 0, at = channel; Type.Bytes == 2 && x < signed.Length; x++, at += Channels)
            {
                counts[at] = (ushort)(signed[x] ^ UnsignedZero);
            }
        }
    }

    /// <summary>One channel of a row of the current frame, little-endian, with the samples that have changed replaced.</summary>
    /// <param name="changes">From <see cref="DeepSamples.Changes"/>.</param>
    public Span<byte> WithChanges(int y, int channel, ReadOnlySpan<double> changes)
    {
        var stored = ReadStored((CurrentFrame * Layout.Height) + y, channel);
        for (int x = 0; x < Layout.Width; x++)
        {
            double value = (changes[(x * Channels) + channel] - _zero) / _scale;
            if (!double.IsNaN(value) && !(_blank is { } blank && Type.Nearest(value) == blank))
            {
                Type.Write(value, stored[(x * Type.Bytes)..]);
            }
        }

        return stored;
    }

    public void Dispose() => File.Dispose();

    private static NumberType TypeOf(FitsHeader header) => header.Whole("BITPIX", -64, 64) switch
    {
        8 => new(NumberKind.Unsigned, 1),
        (16 or 32 or 64) and var bits => new(NumberKind.Signed, (int)bits / 8),
        (-32 or -64) and var bits => new(NumberKind.Float, (int)bits / -8),
        var bits => throw header.Bad($"BITPIX is {bits}, not 8, 16, 32, 64, -32 or -64"),
    };

    private static FitsHeader FindImage(SeekableFile file)
    {
        long start = 0;
        for (int searched = 0; searched < MostHdusSearched && start < file.Length; searched++)
        {
            var header = FitsHeader.Read(file, start);
            if (header.Text("ZIMAGE") == "T")
            {
                throw new InputException($"{file.Name} is a tile-compressed FITS. {Advice.Funpack}.");
            }

            long[] axes = header.Axes;
            if ((start == 0 || header.Text("XTENSION") == "IMAGE") && axes.Length >= 2 && !axes.Contains(0))
            {
                return header;
            }

            double samples = axes.Length == 0 ? 0 : axes.Aggregate(1.0, (product, length) => product * length);
            double bytes = (samples + header.Whole("PCOUNT", 0, long.MaxValue / 2, byDefault: 0)) * TypeOf(header).Bytes;
            start = header.End + (long)Math.Min(bytes, file.Length);
            start += FitsHeader.Padding(start);
        }

        throw new InputException(
            $"{file.Name} is a FITS file with no image of two or three axes: only tables, spectra or headers.");
    }

    // As Siril reads it: the pattern is that of the picture's top left, and the offsets then shift it.
    private string? OrderAsStored(long height)
    {
        string? order = Header.Text("BAYERPAT")?.ToUpperInvariant();
        if (order is null or "" or "NONE" or "MONO" or "F")
        {
            return null;
        }

        if (order is not ("RGGB" or "BGGR" or "GRBG" or "GBRG"))
        {
            throw new InputException(
                $"{File.Name} has the mosaic '{order}', which is not one of the four Bayer orders. If it repeats every two "
                + "pixels, add --bayer RGGB. An X-Trans mosaic cannot be filtered.");
        }

        long down = Offset("YBAYROFF", "BAYOFFY") + (IsBottomUp ? height - 1 : 0);
        return Geometry.Shifted(order, Offset("XBAYROFF", "BAYOFFX"), down);

        long Offset(string keyword, string otherKeyword) =>
            (long)((Header.Number(keyword) ?? Header.Number(otherKeyword) ?? 0) % 2);
    }

    /// <param name="row">Counted through all frames.</param>
    private Span<byte> ReadStored(long row, int channel)
    {
        File.Read(Header.End + (channel * PlaneBytes) + (row * _stored.Length), _stored);
        Type.Swap(_stored);
        return _stored;
    }

    private void ReadValues(long row, Span<double> values)
    {
        double blank = _blank ?? double.NaN;
        for (int channel = 0; channel < Channels; channel++)
        {
            Type.Read(ReadStored(row, channel), _plane);
            for (int x = 0; x < _plane.Length; x++)
            {
                values[(x * Channels) + channel] = _plane[x] == blank ? double.NaN : _zero + (_scale * _plane[x]);
            }
        }
    }
}
