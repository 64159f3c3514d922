using EdgeDenoise.Files;
using EdgeDenoise.Formats.Stills;

namespace EdgeDenoise.Formats.Mjpeg;

/// <summary>JPEG pictures, one or many in a row. Only what follows the first tells a still from a video.</summary>
internal static class MjpegFormat
{
    public static OutputType Type { get; } = new("mjpeg", Capacity.Video, "mjpg")
    {
        IsLossy = true,
        Store = format => StillFormats.JpegType.Store(format),
        Open = output => new JpegSink(output.CreateFile(), output.Layout, output.Info, holdsOne: false),
    };

    public static FileFormat Entry { get; } = new("JPEG, MJPEG", Recognises, MjpegSource.Open, [Type, StillFormats.JpegType]);

    // A camera's web page sends each frame after a line such as "--boundary" and some HTTP headers.
    private static bool Recognises(InputStream input)
    {
        const int LongestPartHeader = 512;
        if (input.Peek(4) is [0xff, 0xd8, 0xff, (>= 0xe0 and <= 0xef) or 0xdb or 0xfe or 0xc0 or 0xc4])
        {
            return true;
        }

        return input.Peek(4) is [(byte)'-', (byte)'-', ..] or [(byte)'\r', (byte)'\n', (byte)'-', (byte)'-']
            && input.Peek(LongestPartHeader).IndexOf((ReadOnlySpan<byte>)[(byte)'\r', (byte)'\n', 0xff, 0xd8, 0xff]) > 0;
    }
}
