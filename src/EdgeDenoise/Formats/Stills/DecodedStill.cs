using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>A picture that libvips has decoded into memory of its own.</summary>
internal sealed unsafe class DecodedStill : IDisposable
{
    private readonly TiffOriginal? _packed;
    private readonly ushort[] _unpacked = [];
    private readonly int _storedRowBytes;
    private nint _pixels;

    /// <param name="encodedBytes">The length of the file.</param>
    /// <param name="heedsWarnings">libjpeg calls lost data a warning, and fills in grey.</param>
    /// <param name="tiffExif">For a TIFF, the tags that libvips does not read.</param>
    /// <exception cref="InputException">It is damaged, or of a kind that is not read.</exception>
    public DecodedStill(
        string name, Source encoded, int encodedBytes, StillKind kind, string? bayerOrder, bool heedsWarnings = true,
        TiffOriginal? tiff = null, Exif? tiffExif = null)
    {
        try
        {
            using var stored = Load(encoded, kind, heedsWarnings);
            _packed = tiff?.PackedBits is null ? null : tiff;
            var type = tiff is { HoldsDoubles: true } ? new NumberType(NumberKind.Float, 8) : TypeOf(stored, name);
            bool isDeep = type is not (NumberKind.Unsigned, <= 2);
            int channels = _packed?.Channels ?? ChannelsOf(stored, isDeep, name);
            int white = (1 << (isDeep ? 16 : _packed?.PackedBits ?? 8 * type.Bytes)) - 1;
            var format = Geometry.Interleaved(channels, white);
            Layout = Geometry.FromHeader(name, _packed?.PixelsInRow ?? stored.Width, stored.Height, format)
                .WithBayerOrder(name, bayerOrder);
            _storedRowBytes = stored.Width * (_packed is null ? channels * type.Bytes : 1);
            CheckSize(name, kind, encodedBytes, stored);
            WasInks = stored.Interpretation == Enums.Interpretation.Cmyk;
            Pages = stored.Contains("n-pages") ? (int)stored.Get("n-pages") : 1;
            Metadata = new StillMetadata(stored, tiffExif);
            using var image = WasInks ? InksToRgb(stored, white) : stored.Copy();
            _pixels = image.WriteToMemory(out _);
            type.Swap(new Span<byte>((void*)_pixels, _packed is { IsBigEndian: true } ? Bytes.Length : 0));
            _unpacked = new ushort[_packed is null ? 0 : Layout.Width * channels];
            Deep = isDeep
                ? new DeepSamples(
                    type, Layout.Width * channels, Layout.Height, bayerOrder is null ? channels : 2,
                    (y, row) => type.Read(Stored((int)y), row))
                : null;
        }
        catch (VipsException error)
        {
            throw new InputException(
                $"{name} is a damaged or unsupported {kind.ToString().ToUpperInvariant()}: {Vips.Reason(error)}.");
        }
    }

    public FrameLayout Layout { get; }

    public StillMetadata Metadata { get; }

    public DeepSamples? Deep { get; }

    public bool WasInks { get; }

    public int Pages { get; }

    /// <summary>Whether <see cref="Bytes"/> is a frame of the layout. If not, <see cref="ReadRow"/> makes its rows.</summary>
    public bool IsAsLaidOut => Deep is null && _packed is null;

    public ReadOnlySpan<byte> Bytes => new((void*)_pixels, _pixels == 0 ? 0 : _storedRowBytes * Layout.Height);

    public void ReadRow(int y, Span<byte> row)
    {
        if (Deep is not null)
        {
            Deep.ReadCounts(y, MemoryMarshal.Cast<byte, ushort>(row));
            return;
        }

        PackedBits.Unpack(Stored(y), _unpacked, _packed!.PackedBits!.Value);
        foreach (ref ushort sample in _packed.IsNegative ? _unpacked.AsSpan() : [])
        {
            sample = (ushort)(Layout.Format.MaxValue - sample);
        }

        PackedBits.ToRow(_unpacked, row);
    }

    public void Dispose()
    {
        NetVips.NetVips.Free(_pixels);
        _pixels = 0;
    }

    // For libtiff and libpng a warning is an odd tag.
    private static Image Load(Source file, StillKind kind, bool heedsWarnings) => kind switch
    {
        StillKind.Png => Image.PngloadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error),
        StillKind.Tiff => Image.TiffloadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error),
        StillKind.Webp => Image.WebploadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error),
        _ => Image.JpegloadSource(
            file, access: Enums.Access.Sequential, failOn: heedsWarnings ? Enums.FailOn.Warning : Enums.FailOn.Error),
    };

    private static NumberType TypeOf(Image image, string name) => image.Format switch
    {
        Enums.BandFormat.Uchar => new(NumberKind.Unsigned, 1),
        Enums.BandFormat.Ushort => new(NumberKind.Unsigned, 2),
        Enums.BandFormat.Uint => new(NumberKind.Unsigned, 4),
        Enums.BandFormat.Char => new(NumberKind.Signed, 1),
        Enums.BandFormat.Short => new(NumberKind.Signed, 2),
        Enums.BandFormat.Int => new(NumberKind.Signed, 4),
        Enums.BandFormat.Float => new(NumberKind.Float, 4),
        _ => throw new InputException($"{name} holds complex numbers, which cannot be filtered."),
    };

    private static int ChannelsOf(Image image, bool isDeep, string name) => (image.Interpretation, image.Bands) switch
    {
        (Enums.Interpretation.Cmyk, 4) when !isDeep => 3,
        (Enums.Interpretation.Bw or Enums.Interpretation.Grey16, <= 2)
            or (Enums.Interpretation.Srgb or Enums.Interpretation.Rgb or Enums.Interpretation.Rgb16
                or Enums.Interpretation.Scrgb, 3 or 4)
            when !isDeep || image.Bands % 2 == 1 => image.Bands,
        _ => throw new InputException(
            $"{name} holds {image.Bands} × {image.Format.ToString().ToLowerInvariant()} ({image.Interpretation}), "
            + $"not grey or RGB, with alpha only at 8 or 16 bits. {Advice.ConvertToRgb}."),
    };

    private static Image InksToRgb(Image inks, int white)
    {
        using var light = inks.Invert();
        using var colors = light.ExtractBand(0, n: 3);
        using var key = light.ExtractBand(3);
        using var product = colors.Multiply(key);
        using var scaled = product.Linear([1.0 / white], [0.5]);
        return scaled.Cast(inks.Format);
    }

    private void CheckSize(string name, StillKind kind, int encodedBytes, Image stored)
    {
        long bytes = Math.Max((long)_storedRowBytes * Layout.Height, Frame.CheckedSize(Layout));
        if (bytes > Limits.HeldFrameBytes)
        {
            throw new InputException($"{name} is past the limit of {Limits.HeldFrameBytes >> 20} MiB for a still.");
        }

        // A PNG spends a bit on a pixel before deflate, which at best divides by 1032. A JPEG spends a bit on each 8×8 block.
        // libtiff checks its strips itself.
        int mostPixelsPerByte = kind switch { StillKind.Png => 8 * 1032, StillKind.Jpeg => 8 * 64, _ => int.MaxValue };
        if ((long)Layout.Width * Layout.Height / mostPixelsPerByte > encodedBytes)
        {
            throw new InputException($"{name} is cut off: {encodedBytes:N0} bytes cannot hold the {Layout} that it promises.");
        }

        if (_packed is not null
            && PackedBits.Bytes((long)Layout.Width * _packed.Channels, _packed.PackedBits!.Value) > _storedRowBytes)
        {
            throw new InputException($"{name} is a damaged TIFF: it states two widths.");
        }

        // A decoder that cannot work from top to bottom has a copy of its own, of up to twice the size.
        bool streams = kind is StillKind.Png or StillKind.Jpeg && !stored.Contains("interlaced");
        AddressSpace.Require((bytes * (streams ? 1 : 3)) + Vips.WorkingBytes(_storedRowBytes));
    }

    private ReadOnlySpan<byte> Stored(int y) => Bytes.Slice(y * _storedRowBytes, _storedRowBytes);
}
