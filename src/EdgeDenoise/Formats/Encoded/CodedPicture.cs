using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// How frames become the 8-bit 4:2:0 that every player takes. YUV keeps its values, and is tagged with their meaning.
/// </summary>
internal sealed class CodedPicture(FrameLayout layout, StreamInfo info)
{
    private const string Bt601 = "smpte170m";

    public bool IsFullRange => !IsRgb && (info.IsFullRange ?? layout.Format.Model == ColorModel.Gray);

    /// <summary>Null for a video that does not name its matrix, so that players guess as they did before.</summary>
    public string? Matrix => IsRgb || info.Color is null ? Bt601 : info.Color.Matrix;

    /// <summary>ffmpeg's filters for an encoder.</summary>
    public string Filters => string.Join(',', (string[])
    [
        // 4:2:0 has no odd sizes, so the last row or column is repeated.
        .. (layout.Width % 2, layout.Height % 2) is (0, 0) ? (string[])[Scale(IsRgb ? "tv" : "pc", "yuv420p")] :
        [
            Scale(IsRgb ? "tv" : "pc", "yuv444p"),
            $"pad=iw+{layout.Width % 2}:ih+{layout.Height % 2}",
            $"fillborders=right={layout.Width % 2}:bottom={layout.Height % 2}:mode=smear",
            "scale=in_range=pc:out_range=pc,format=yuv420p",
        ],
        .. info.PixelAspect is { Numerator: > 0 } aspect
            ? [$"setsar={aspect.Numerator}/{aspect.Denominator}:65535"]
            : (string[])[],
        $"setparams=range={(IsFullRange ? "pc" : "tv")}:colorspace={Matrix ?? "unknown"}"
            + $":color_primaries={info.Color?.Primaries ?? "unknown"}:color_trc={info.Color?.Transfer ?? "unknown"}"
            + $":field_mode={(!layout.Interlaced ? "prog" : info.FieldOrder == 'b' ? "bff" : "tff")}",
    ]);

    /// <summary>ffmpeg's filters for a video device, whose readers take limited range for granted.</summary>
    public string LimitedRangeFilters =>
        $"scale=in_range={(IsRgb || IsFullRange ? "pc" : "tv")}:out_range=tv:out_color_matrix=bt601,format=yuv420p";

    private bool IsRgb => layout.Format.Model == ColorModel.Rgb;

    /// <summary>The format in which frames are handed to ffmpeg.</summary>
    /// <exception cref="UsageException">They are a mosaic.</exception>
    public static PixelFormat Store(PixelFormat format) => format.Model switch
    {
        ColorModel.Gray => PixelFormat.Gray8,
        ColorModel.Rgb => PixelFormat.Rgb24,
        ColorModel.Yuv => format,
        _ => throw new UsageException("Compressed video cannot hold a mosaic. Write .ser, .raw or stills, or leave out --raw."),
    };

    // From "pc" to "pc" no value changes, whatever the range really is.
    private string Scale(string range, string format) => $"scale=in_range=pc:out_range={range}"
        + $"{(IsRgb ? ":out_color_matrix=bt601" : "")}:interl={(layout.Interlaced ? 1 : 0)},format={format}";
}
