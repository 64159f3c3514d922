using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>The scenes that impulses and defects are tried on.</summary>
internal static class Pictures
{
    public static Plane[] Public { get; } =
    [
        .. ((string[])["astronaut", "brick", "camera", "chelsea", "coffee", "coins"])
            .Select(name => PlaneFiles.ReadGray(TestData.Bundled($"public/{name}.png"))),
    ];

    public static Plane Camera => Public[2];

    /// <summary><c>impulse</c> and <c>hot-pixels</c> as <c>auto</c> runs them.</summary>
    public static Filter RepairsOfAuto { get; } =
        new(new Settings(new("repairs", "", [], (_, _) => Repairs.Steps(1)), given: []));

    public static Plane With(this Plane clean, string noise, int seed = 1) => NoiseChain.Parse(noise).Apply(clean, seed);

    public static Plane Through(this Plane plane, string chain) => Frames.Apply(Filter.Parse(chain), plane);

    public static Plane Flat(int width, int height, double level, int white = 255) =>
        new Plane(width, height, white).Map((_, _) => level);

    /// <summary>
    /// A 12-bit night sky with a grid of sharp stars, 24 pixels apart, at every brightness and offset within a pixel.
    /// </summary>
    /// <param name="gain">How well the pixel at a position sees them.</param>
    public static Plane Stars(Func<int, int, double>? gain = null) => new Plane(480, 240, 4095).Map((x, y) =>
    {
        int column = x / 24, row = y / 24;
        double right = (x % 24) - 12 - (column / 10.0), down = (y % 24) - 12 - (row % 5 / 2.5);
        return 256 + ((gain?.Invoke(x, y) ?? 1) * (300 + (300 * row))
            * Math.Exp(-((right * right) + (down * down)) / (2 * 0.7 * 0.7)));
    }).With("gaussian:0.5");

    public static (int X, int Y)[] Differences(Plane a, Plane b) =>
        [.. Enumerable.Range(0, a.Samples.Length).Where(i => a.Samples[i] != b.Samples[i])
            .Select(i => (i % a.Width, i / a.Width))];

    public static Plane Setting(this Plane plane, IEnumerable<(int X, int Y)> pixels, double level)
    {
        var result = plane.Map((x, y) => plane[x, y]);
        foreach (var (x, y) in pixels)
        {
            result[x, y] = level;
        }

        return result;
    }

    /// <summary>Filters a plane as the samples of a one-channel format, which may be a mosaic.</summary>
    public static Plane Through(this Plane plane, Filter filter, string format, DenoiserOptions? options = null)
    {
        var layout = new FrameLayout(plane.Width, plane.Height, PixelFormat.Parse(format).WithMaxValue(plane.MaxValue));
        return Frames.Planes(layout, Frames.Whole(layout, filter, Frame(layout, plane), options))[0];
    }

    /// <summary>A part of a photograph in every channel of a layout, with noise.</summary>
    public static byte[] Frame(FrameLayout layout, string noise, int seed, double brightness = 1)
    {
        int white = layout.Format.MaxValue;
        return FrameChannels.Merge(
            layout,
            [
                .. FrameChannels.Blank(layout).Select((channel, index) => channel with
                {
                    Samples = Array.ConvertAll(
                        new Plane(channel.Width, channel.Height, white)
                            .Map((x, y) => Public[0][x + (seed % 200), y + 300] * brightness * white / 255)
                            .With(noise, seed + index).Samples,
                        sample => (ushort)sample),
                }),
            ]);
    }

    /// <summary>A plane as the bytes of a one-channel layout, which may be a mosaic.</summary>
    public static byte[] Frame(FrameLayout layout, Plane plane) => FrameChannels.Merge(
        layout, [FrameChannels.Blank(layout)[0] with { Samples = Array.ConvertAll(plane.Samples, sample => (ushort)sample) }]);

    public static ReferencePicture ImpulseAlone(ReferencePicture picture) => ImpulseReference.Apply(picture);

    /// <summary>Asserts that every lane width gives exactly what a reference does.</summary>
    public static void AssertEqualsReference(
        FrameLayout layout, byte[] frame, Filter filter, Func<ReferencePicture, ReferencePicture> reference)
    {
        ReferencePicture Picture(byte[] bytes) => layout.Format.Model == ColorModel.Bayer
            ? ReferencePicture.FromMosaic(Frames.Planes(layout, bytes)[0])
            : new(layout.Format.Model == ColorModel.Rgb ? ChannelModel.Rgb : ChannelModel.Yuv, Frames.Planes(layout, bytes));

        var expected = reference(Picture(frame)).Channels;
        foreach (var lanes in LaneWidths.Supported)
        {
            var actual = Picture(Frames.Whole(layout, filter, frame, new() { Lanes = lanes, Threads = 3 })).Channels;
            Assert.All(expected.Zip(actual), pair => Assert.Empty(Differences(pair.First, pair.Second)));
        }
    }

    /// <summary>Sizes from one pixel to several strips, in each kind of format.</summary>
    public static CsCheck.Gen<FrameLayout> Layouts { get; } = CsCheck.Gen.Select(
        Seeded.Pick(1, 2, 3, 17, 64, 65, 130, 421),
        Seeded.Pick(1, 2, 3, 5, 19, 22, 47, 60),
        Seeded.Pick("gray", "gray", "gray10le", "gray16le", "yuv420p", "rgb24", "SRGGB8", "SBGGR12"),
        (width, height, format) => new FrameLayout(width, height, PixelFormat.Parse(format)));
}
