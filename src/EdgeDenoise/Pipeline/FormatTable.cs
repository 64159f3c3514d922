using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Bmp;
using EdgeDenoise.Formats.Dng;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Formats.Fits;
using EdgeDenoise.Formats.Mjpeg;
using EdgeDenoise.Formats.Netpbm;
using EdgeDenoise.Formats.Raw;
using EdgeDenoise.Formats.Ser;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Formats.Y4m;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Pipeline;

/// <summary>Every format that is read or written. A new one is a folder under Formats and an entry here.</summary>
internal static class FormatTable
{
    /// <summary>An input belongs to the first entry that recognises it.</summary>
    private static readonly FileFormat[] Entries =
    [
        StillFormats.Png,
        DngFormat.Entry,
        StillFormats.Tiff,
        MjpegFormat.Entry,
        StillFormats.Webp,
        BmpFormat.Entry,
        FitsFormat.Entry,
        SerFormat.Entry,
        NetpbmFormat.Entry,
        Y4mFormat.Entry,
        EncodedFormats.Entry,
        RawFormat.Entry,
    ];

    /// <summary>The formats that can be recognised, for messages.</summary>
    public static string Labels => Listed(Entries.Where(entry => entry != RawFormat.Entry).Select(entry => entry.Label));

    /// <summary>The names that --to takes, for messages.</summary>
    public static string TypeNames => Listed(Types.Select(type => type.Name));

    public static string Extensions => Listed(Types.Select(type => $".{type.Name}"));

    private static IEnumerable<OutputType> Types => Entries.SelectMany(entry => entry.Types).Distinct();

    public static FileFormat? Recognise(InputStream input) => Array.Find(Entries, entry => entry.Recognises(input));

    public static OutputType? TypeCalled(string name) => Types.FirstOrDefault(type => type.IsCalled(name));

    public static OutputType? TypeOfExtension(string path) =>
        TypeCalled((Path.GetExtension(Path.GetFileNameWithoutExtension(path)) + Path.GetExtension(path)).TrimStart('.'))
        ?? TypeCalled(Path.GetExtension(path).TrimStart('.'));

    /// <summary>The type for a pipe or a device, whose name gives none.</summary>
    public static OutputType TypeFitting(FrameLayout layout, StreamInfo info) => layout.Format switch
    {
        _ when info.IsStill => NetpbmFormat.Pnm,
        _ when info.WasYuv => Y4mFormat.Type,
        { Model: ColorModel.Yuv } or { Model: ColorModel.Gray, HasAlpha: false } => Y4mFormat.Type,
        _ => RawFormat.Type,
    };

    private static string Listed(IEnumerable<string> words) => $"{string.Join(", ", words.SkipLast(1))} or {words.Last()}";
}
