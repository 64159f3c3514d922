using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Verifying;

/// <summary>A frame to verify filters on.</summary>
/// <param name="IsContrived">Made to provoke overflows and ties, so that any share of near ties is in order.</param>
internal sealed record Trial(string Name, Frame Frame, bool IsContrived = false);

/// <summary>Generated frames for every depth. They are small, so that a Pi Zero 2 or an emulator gets through them.</summary>
internal static class TrialFrames
{
    // More than the 64 samples of the widest vector, and a multiple of none, so every width has a tail.
    private const int Width = 75;

    // With fewer rows in a channel the grain estimator has no block to measure, and the filters that use it do nothing.
    private const int EstimatedRows = BlockGrid.Above + BlockGrid.Side;

    private static readonly string[] GrayFormats = ["gray", "gray9le", "gray10le", "gray12le", "gray14le", "gray16le"];
    private static readonly string[] ColorFormats = ["yuv420p", "rgb24", "SRGGB10_CSI2P", "rgb48le"];

    public static Trial[] All() =>
    [
        .. GrayFormats.Select(PixelFormat.Parse).SelectMany(GrayTrials),
        .. ColorFormats.Select(name => Scene(PixelFormat.Parse(name), 2 * EstimatedRows, "gaussian:10,salt-pepper:0.04")),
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
