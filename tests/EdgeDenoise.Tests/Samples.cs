using System.Text;
using System.Text.Json;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Tests;

/// <summary>Makes input files, and runs the pipeline inside the test where a process would add nothing.</summary>
internal static class Samples
{
    public static byte[] Noise(long length, int seed = 1)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    /// <summary>A frame without padding, whose samples are random and within the format's range.</summary>
    public static byte[] NoiseFrame(FrameLayout layout, int seed = 1)
    {
        var random = new Random(seed);
        var channels = FrameChannels.Blank(layout);
        foreach (ushort[] samples in channels.Select(channel => channel.Samples))
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = (ushort)random.Next(layout.Format.MaxValue + 1);
            }
        }

        return FrameChannels.Merge(layout.Unpadded(), channels);
    }

    public static FrameLayout Layout(int width, int height, string format, int stride = 0) =>
        new(width, height, PixelFormat.Parse(format), stride);

    /// <summary>An unpadded frame laid out with the layout's padding, which is filled with rubbish.</summary>
    public static byte[] Padded(FrameLayout layout, byte[] frame)
    {
        byte[] padded = Noise(layout.FrameBytes, seed: 99);
        var rows = new Frame(layout, frame);
        for (int plane = 0; plane < layout.Format.PlaneCount; plane++)
        {
            for (int y = 0; y < layout.PlaneHeight(plane); y++)
            {
                rows.Row(plane, y).CopyTo(padded.AsSpan((int)layout.PlaneOffset(plane) + (y * layout.PlaneStride(plane))));
            }
        }

        return padded;
    }

    /// <summary>A byte for each character, so that a string can hold pixels too.</summary>
    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static byte[] Y4m(string tags, params IEnumerable<byte[]> frames) =>
        [.. Bytes($"YUV4MPEG2 {tags}\n"), .. frames.SelectMany(frame => Bytes("FRAME\n").Concat(frame))];

    public static byte[] Pgm(int width, int height, byte[] pixels) => [.. Bytes($"P5\n{width} {height}\n255\n"), .. pixels];

    public static string[] Describe(FrameLayout layout) =>
        ["--size", $"{layout.Width}x{layout.Height}", "--format", layout.Format.Name, "--stride", $"{layout.Stride}"];

    public static SourceSettings Settings(FrameLayout layout) =>
        new() { Size = (layout.Width, layout.Height), FormatName = layout.Format.Name, Stride = layout.Stride };

    /// <summary>What the library makes of a whole frame.</summary>
    public static byte[] Filtered(FrameLayout layout, byte[] frame, string chain = "median")
    {
        using var denoiser = new Denoiser(layout.Unpadded(), Filter.Parse(chain));
        byte[] result = new byte[frame.Length];
        denoiser.Process(frame, result);
        return result;
    }

    /// <summary>Does what <c>denoise</c> does, and returns the output's path.</summary>
    public static string Convert(
        string input, string output, SourceSettings? settings = null, string chain = "copy", OutputType? type = null)
    {
        var run = new FilterRun(Filter.Parse(chain), settings ?? new(), new RunStats(input, output, chain))
        {
            Threads = 1,
            Type = type,
        };
        run.Stream(input, output, CancellationToken.None);
        return output;
    }

    public static ushort[][] Channels(string path)
    {
        var frame = Inputs.FirstFrame(path);
        return [.. FrameChannels.Split(frame.Layout, frame.Bytes).Select(channel => channel.Samples)];
    }

    public static JsonElement Json(byte[] text) => JsonElement.Parse(text);

    public static void AssertRefused<T>(Action action, params string[] words)
        where T : Exception
    {
        string message = Assert.ThrowsAny<T>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
