using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>A PNG, TIFF or JPEG, decoded whole, with its pixels as stored: unrotated, in their own colour space.</summary>
internal sealed unsafe class StillSource : FrameSource
{
    private nint _pixels;
    private bool _delivered;

    private StillSource(string name, FrameLayout layout, StreamInfo info, nint pixels)
        : base(name, layout, info)
    {
        _pixels = pixels;
        FrameCount = 1;
    }

    public override bool CanRewind => true;

    public static StillSource Open(InputStream input, StillKind kind, SourceSettings settings)
    {
        string type = kind.ToString().ToUpperInvariant();
        using var file = new StillFile(input);
        if (kind == StillKind.Tiff && DescribeUnreadable(TiffDirectory.ReadFirst(file.Bytes)) is { } description)
        {
            throw new InputException($"{input.Name} is {description}.");
        }

        Vips.Start();
        try
        {
            using var encoded = file.OpenForDecoder();
            using var stored = Load(encoded, kind);
            var format = FormatOf(stored, input.Name);
            var layout = Geometry.FromHeader(input.Name, stored.Width, stored.Height, format)
                .WithBayerOrder(input.Name, settings.BayerOrder);
            _ = Frame.CheckedSize(layout);
            if ((long)stored.Width * stored.Height / MostPixelsPerByte(kind) > file.Length)
            {
                throw new InputException(
                    $"{input.Name} is cut off: {file.Length:N0} bytes cannot hold the {layout} that it promises.");
            }

            bool inks = stored.Interpretation == Enums.Interpretation.Cmyk;
            var info = new StreamInfo
            {
                IsStill = true,
                FrameRate = settings.FrameRate,
                File = input.File,
                SkipsPages = Pages(stored) > 1,
                Metadata = new StillMetadata(stored, kind == StillKind.Tiff ? new Exif(file.Bytes) : null),
            };
            WarnOfLosses(stored, input.Name);
            using var image = inks ? InksToRgb(stored, format.MaxValue) : stored.Copy();
            var source = new StillSource(input.Name, layout, info, image.WriteToMemory(out _));
            input.Dispose();
            return source;
        }
        catch (VipsException error)
        {
            throw new InputException($"{input.Name} is a damaged or unsupported {type}: {Vips.Reason(error)}.");
        }
    }

    public override void Dispose()
    {
        NetVips.NetVips.Free(_pixels);
        _pixels = 0;
    }

    protected override bool StartFrame() => !_delivered && (_delivered = true);

    protected override RowBatch FetchRows(int plane, int first, int count) =>
        RowBatch.Within(new ReadOnlySpan<byte>((void*)_pixels, (int)Layout.FrameBytes), Layout, plane, first, count);

    // A PNG spends a bit on a pixel before deflate, which at best divides by 1032. A JPEG spends a bit on each 8×8 block.
    // libtiff checks its strips itself.
    private static int MostPixelsPerByte(StillKind kind) =>
        kind switch { StillKind.Png => 8 * 1032, StillKind.Jpeg => 8 * 64, _ => int.MaxValue };

    // A raw file is a TIFF whose first page is a small preview. A decoder would give us that without a word.
    private static string? DescribeUnreadable(List<TiffTag> tags)
    {
        const int SubfileType = 254, BitsPerSample = 258, Photometric = 262, SubDirectories = 330, DngVersion = 50706;
        const int Preview = 1, ColorFilterArray = 32803;
        return tags switch
        {
            _ when Find(DngVersion) is not null => $"a DNG raw file. {ForeignFiles.DevelopRaw}",
            _ when Find(Photometric) == ColorFilterArray || (Find(SubfileType) == Preview && Find(SubDirectories) is not null) =>
                $"a camera's raw file. {ForeignFiles.DevelopRaw}",
            _ when Find(BitsPerSample) is { } bits && !uint.IsPow2(bits) =>
                $"a {bits}-bit TIFF, which cannot be read. Convert it with ImageMagick: 'convert FILE -depth 16 picture.tiff'",
            _ => null,
        };

        uint? Find(int id) => tags.Find(tag => tag.Id == id)?.Number;
    }

    // libjpeg calls lost data a warning, and fills in grey. For libtiff and libpng a warning is an odd tag.
    private static Image Load(Source file, StillKind kind) => kind switch
    {
        StillKind.Png => Image.PngloadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error),
        StillKind.Tiff => Image.TiffloadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error),
        _ => Image.JpegloadSource(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Warning),
    };

    private static PixelFormat FormatOf(Image image, string name)
    {
        int channels = image.Interpretation switch
        {
            Enums.Interpretation.Cmyk when image.Bands == 4 => 3,
            Enums.Interpretation.Bw or Enums.Interpretation.Grey16 when image.Bands <= 2 => image.Bands,
            Enums.Interpretation.Srgb or Enums.Interpretation.Rgb or Enums.Interpretation.Rgb16
                when image.Bands is 3 or 4 => image.Bands,
            _ => 0,
        };
        return channels > 0 && image.Format is Enums.BandFormat.Uchar or Enums.BandFormat.Ushort
            ? Geometry.Interleaved(channels, image.Format == Enums.BandFormat.Uchar ? byte.MaxValue : ushort.MaxValue)
            : throw new InputException(
                $"{name} holds {image.Bands} × {image.Format.ToString().ToLowerInvariant()} ({image.Interpretation}), "
                + "not grey or RGB in 8 or 16 unsigned bits. Convert it with ImageMagick: 'convert FILE -depth 16 picture.png'.");
    }

    private static void WarnOfLosses(Image image, string name)
    {
        if (image.Interpretation == Enums.Interpretation.Cmyk)
        {
            Messages.Warning($"{name} is CMYK. It is converted to RGB, without its colour profile.");
        }

        if (Pages(image) is > 1 and var pages)
        {
            Messages.Warning(
                $"{name} has {pages} pages, and only the first is read. Part them with tiffsplit, and give the folder.");
        }
    }

    private static int Pages(Image image) => image.Contains("n-pages") ? (int)image.Get("n-pages") : 1;

    private static Image InksToRgb(Image inks, int white)
    {
        using var light = inks.Invert();
        using var colors = light.ExtractBand(0, n: 3);
        using var key = light.ExtractBand(3);
        using var product = colors.Multiply(key);
        using var scaled = product.Linear([1.0 / white], [0.5]);
        return scaled.Cast(inks.Format);
    }
}
