using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>A PNG, TIFF, JPEG or WebP, decoded whole, with its pixels as stored: unrotated, in their own colour space.</summary>
internal sealed class StillSource : FrameSource
{
    private readonly DecodedStill _picture;
    private byte[] _batch = [];
    private bool _delivered;

    private StillSource(string name, DecodedStill picture, StreamInfo info)
        : base(name, picture.Layout, info)
    {
        _picture = picture;
        FrameCount = 1;
    }

    public override bool CanRewind => true;

    public static StillSource Open(InputStream input, StillKind kind, SourceSettings settings)
    {
        using var file = new StillFile(input);
        var tiff = kind == StillKind.Tiff ? new TiffOriginal(file.Bytes) : null;
        var png = kind == StillKind.Png ? new PngChunks(file.Bytes) : null;
        if (tiff?.DescribeUnreadable() is { } description)
        {
            throw new InputException($"{input.Name} is {description}.");
        }

        Vips.Start();
        using var encoded = tiff?.PackedBits is null ? file.OpenForDecoder() : Source.NewFromMemory(tiff.AsBytes(file.Bytes));
        var exif = tiff is null ? null : new Exif(file.Bytes);
        var picture = new DecodedStill(input.Name, encoded, file.Length, kind, settings.BayerOrder, tiff: tiff, tiffExif: exif);
        var source = Describe(input, picture, settings, (object?)tiff ?? png, tiff?.Extras ?? png?.Extras ?? []);
        if (picture.Pages > 1 || png is { IsAnimated: true })
        {
            source.Info.LeftOut.Add("all its pictures but the first");
            Messages.Warning(tiff is not null
                ? $"{input.Name} has {picture.Pages} pages, and only the first is read. {Advice.SplitTiff}."
                : $"{input.Name} is animated, and only its first picture is read. "
                    + $"{(png is null ? Advice.SplitAnimation : Advice.SplitPng)}.");
        }

        input.Dispose();
        return source;
    }

    /// <summary>One JPEG picture in memory. The input stays open.</summary>
    /// <param name="isStill">False for a frame of video, in which stray bytes between segments are common and harmless.</param>
    public static StillSource OfJpeg(
        InputStream input, ReadOnlySpan<byte> jpeg, JpegSegments segments, SourceSettings settings, bool isStill)
    {
        Vips.Start();
        DecodedStill picture;
        try
        {
            picture = Decode(jpeg, heedsWarnings: true);
        }
        catch (InputException error) when (!isStill && error.Message.Contains("extraneous bytes", StringComparison.Ordinal))
        {
            picture = Decode(jpeg, heedsWarnings: false);
        }

        return Describe(input, picture, settings, segments, segments.Extras);

        DecodedStill Decode(ReadOnlySpan<byte> bytes, bool heedsWarnings)
        {
            using var encoded = Source.NewFromMemory(bytes);
            return new DecodedStill(input.Name, encoded, bytes.Length, StillKind.Jpeg, settings.BayerOrder, heedsWarnings);
        }
    }

    /// <summary>Any rows, valid until the next call.</summary>
    public RowBatch Rows(int first, int count)
    {
        if (_picture.IsAsLaidOut)
        {
            return RowBatch.Within(_picture.Bytes, Layout, plane: 0, first, count);
        }

        int rowBytes = Layout.RowBytes(0);
        _batch = _batch.Length < count * rowBytes ? new byte[count * rowBytes] : _batch;
        for (int i = 0; i < count; i++)
        {
            _picture.ReadRow(first + i, _batch.AsSpan(i * rowBytes, rowBytes));
        }

        return new RowBatch(_batch, plane: 0, first, count, rowBytes, rowBytes);
    }

    public override void Dispose() => _picture.Dispose();

    protected override bool StartFrame() => !_delivered && (_delivered = true);

    protected override RowBatch FetchRows(int plane, int first, int count) => Rows(first, count);

    private static StillSource Describe(
        InputStream input, DecodedStill picture, SourceSettings settings, object? original, IEnumerable<Extra> extras)
    {
        var info = new StreamInfo
        {
            IsStill = true,
            IsSensorData = !picture.IsAsLaidOut,
            FrameRate = settings.FrameRate,
            File = input.File,
            Metadata = picture.Metadata,
            Original = original,
            Deep = picture.Deep,
            Extras = [.. picture.Deep?.Extras ?? [], .. picture.Metadata.Extras, .. extras],
        };
        if (picture.WasInks)
        {
            info.LeftOut.Add("its CMYK inks");
            Messages.WarnOnce($"{input.Name} is CMYK. It is converted to RGB, without its colour profile.");
        }

        return new StillSource(input.Name, picture, info);
    }
}
