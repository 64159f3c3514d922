using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Verifying;

/// <summary>A frame to verify filters on.</summary>
/// <param name="IsContrived">Made to provoke overflows and ties, so that any share of near ties is in order.</param>
internal sealed record Trial(string Name, Frame Frame, bool IsContrived = false)
{
    /// <summary>The frames that follow it in a video.</summary>
    public IReadOnlyList<Frame> Later { get; init; } = [];

    /// <summary>The only filter that is tried on it, where it is large and would show the others nothing new.</summary>
    public string? OnlyFor { get; init; }
}

/// <summary>Generated frames for every depth. They are small, so that a Pi Zero 2 or an emulator gets through them.</summary>
internal static class TrialFrames
{
    // More than the 64 samples of the widest vector, and a multiple of none, so every width has a tail.
    private const int Width = 75;

    // With fewer rows in a channel the grain estimator has no block to measure, and the filters that use it do nothing.
    private const int EstimatedRows = BlockGrid.Above + BlockGrid.Side;

    // Three rows of blocks and an odd row, for long enough that a moving camera is noticed.
    private const int VideoRows = 49, VideoFrames = 6;

    private static readonly string[] GrayFormats = ["gray", "gray9le", "gray10le", "gray12le", "gray14le", "gray16le"];
    private static readonly string[] ColorFormats = ["yuv420p", "rgb24", "SRGGB10_CSI2P", "rgb48le"];
    private static readonly string[] VideoFormats = ["gray", "gray12le", "gray16le", "yuv420p", "rgb24", "SRGGB10_CSI2P"];

    public static Trial[] All() =>
    [
        .. GrayFormats.Select(PixelFormat.Parse).SelectMany(GrayTrials),
        .. ColorFormats.Select(name => Scene(PixelFormat.Parse(name), 2 * EstimatedRows, "gaussian:10,salt-pepper:0.04")),
        .. GrayFormats.Concat(ColorFormats).Select(name => Striped(PixelFormat.Parse(name))),
        .. VideoFormats.Select(name => Video(PixelFormat.Parse(name))),
    ];

    private static IEnumerable<Trial> GrayTrials(PixelFormat format)
    {
        var random = new SeededRandom(1);
        int white = format.MaxValue;

        Trial Contrived(string name, int width, int height, Func<int, int, double> sampleAt) =>
            new(name, FramePlanes.Paint(format, width, height, (plane, _) => plane.Map(sampleAt)), IsContrived: true);

        yield return Scene(format, EstimatedRows, "gaussian:10,salt-pepper:0.06");
        yield return Scene(format, EstimatedRows, "gaussian:2,hot-pixels:0.01");
        yield return Scene(format, height: 12, "impulse:0.1");
        yield return Scene(format, height: 12, "bit-errors:0.02");
        yield return Scene(format, height: 8, "salt-pepper:0.6");
        yield return Contrived("black", Width, 2, (_, _) => 0);
        yield return Contrived("white", Width, 2, (_, _) => white);
        yield return Contrived("constant", Width, 2, (_, _) => (white + 1) / 2);
        yield return Contrived("checkerboard", Width, 5, (x, y) => (x + y) % 2 * white);
        yield return Contrived("extremes", Width, 5, (_, _) => (random.Level(1) * (white - 1)) + random.Level(1));
        yield return Contrived("random", Width, EstimatedRows, (_, _) => random.Level(white));
        yield return Contrived("one pixel", 1, 1, (_, _) => white - 1);
        yield return Contrived("one column", 1, 7, (_, _) => random.Level(white));
    }

    /// <summary>A slope, with enough lines in every channel for their offsets to be found.</summary>
    private static Trial Striped(PixelFormat format)
    {
        const int Height = 3 * StripeTuning.LeastLines;
        var clean =
            FramePlanes.Paint(format, 2 * Width, Height, (plane, _) => plane.Map((x, y) => plane.Native(80 + ((x + y) / 4.0))));
        var noise = NoiseChain.Parse("gaussian:4,row-bands:3,column-stripes:3");
        return new("stripes", clean.Corrupted(noise, seed: format.BitDepth)) { OnlyFor = "stripes" };
    }

    /// <summary>
    /// A photograph that a light crosses. The camera stands for three frames, and then pans by a fraction of a sample.
    /// </summary>
    private static Trial Video(PixelFormat format)
    {
        var photograph = BundledPhotograph.Read();
        int scale = format.Model is ColorModel.Gray or ColorModel.Rgb ? 1 : 2;
        Frame[] frames = [.. Enumerable.Range(0, VideoFrames).Select(t => FramePlanes
            .Paint(format, scale * Width, scale * VideoRows, (plane, _) => plane.Map((x, y) =>
                plane.Native(Level(t, x * Width / plane.Width, y * VideoRows / plane.Height))))
            .Corrupted(NoiseChain.Parse("gaussian:10"), seed: format.BitDepth, t))];
        return new("video", frames[0]) { Later = frames[1..], OnlyFor = "video" };

        double Level(int t, int x, int y)
        {
            var (whole, quarters) = Math.DivRem(5 * Math.Max(t - 2, 0), 4);
            double seen = double.Lerp(photograph[215 + x + whole, 85 + y], photograph[216 + x + whole, 85 + y], quarters / 4.0);
            return 40 + (0.7 * seen) + (double.Hypot(x - 10 - (9 * t), y - 12) < 5 ? 30 : 0);
        }
    }

    /// <summary>A ramp, an edge and a patch of texture, under noise.</summary>
    private static Trial Scene(PixelFormat format, int height, string noise)
    {
        static double Level(int x, int y, int channel) =>
            30 + x + (20 * channel) + (x > 20 + y ? 70 : 0) + (x > 60 ? 25 * (((x + y) % 3) - 1) : 0);

        var clean = FramePlanes.Paint(
            format, Width, height, (plane, channel) => plane.Map((x, y) => plane.Native(Level(x, y, channel))));
        return new(noise, clean.Corrupted(NoiseChain.Parse(noise), seed: format.BitDepth));
    }
}
