using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public enum Pattern
{
    Uniform,
    Grain,
    GrainAndImpulses,
    Extremes,
    NearWhite,
    Black,
    White,
    Constant,
    Checkerboard,
}

/// <summary>Makes frames, and sends them through a denoiser in each of the ways a user can.</summary>
internal static class Frames
{
    public static byte[] Make(FrameLayout layout, Pattern pattern, int seed = 1)
    {
        var random = new Random(seed);
        int white = layout.Format.MaxValue;
        var channels = FrameChannels.Blank(layout);
        foreach (var channel in channels)
        {
            for (int i = 0; i < channel.Samples.Length; i++)
            {
                channel.Samples[i] = (ushort)Math.Clamp(Sample(i % channel.Width, i / channel.Width), 0, white);
            }
        }

        return FrameChannels.Merge(layout, channels);

        double Sample(int x, int y) => pattern switch
        {
            Pattern.Uniform => random.Next(white + 1),
            Pattern.GrainAndImpulses when random.Next(10) == 0 => random.Next(2) * white,
            Pattern.Grain or Pattern.GrainAndImpulses =>
                white * (0.5 + (0.3 * Math.Sin((x + y) / 17.0)) + (0.12 * (random.NextDouble() - random.NextDouble()))),
            Pattern.Extremes => random.Next(2) * white,
            Pattern.NearWhite => white - random.Next(4),
            Pattern.White => white,
            Pattern.Constant => white / 3,
            Pattern.Checkerboard => (x + y) % 2 * white,
            _ => 0,
        };
    }

    /// <summary>An unpadded frame laid out with a stride, with noise in the padding.</summary>
    public static byte[] Pad(FrameLayout padded, byte[] frame, int seed = 1)
    {
        byte[] result = new byte[padded.FrameBytes];
        new Random(seed).NextBytes(result);
        foreach (var (tight, wide, length) in RowsOf(padded))
        {
            frame.AsSpan(tight, length).CopyTo(result.AsSpan(wide));
        }

        return result;
    }

    public static byte[] Whole(FrameLayout layout, Filter filter, byte[] frame, DenoiserOptions? options = null)
    {
        using var denoiser = new Denoiser(layout, filter, options);
        byte[] output = new byte[frame.Length];
        denoiser.Process(frame, output);
        return output;
    }

    /// <summary>Pushes one frame in batches of the given sizes, and returns it unpadded.</summary>
    public static byte[] Push(Denoiser denoiser, byte[] frame, Func<int> batch)
    {
        var layout = denoiser.Layout;
        byte[] output = new byte[layout.Unpadded().FrameBytes];
        int written = 0;
        InBatches(layout, batch, (plane, offset, count) =>
        {
            int rowBytes = layout.RowBytes(plane);
            written += rowBytes * denoiser.PushRows(
                frame.AsSpan(offset), layout.PlaneStride(plane), count, output.AsSpan(written), rowBytes);
        });
        Assert.Equal(output.Length, written);
        return output;
    }

    public static void Survey(Denoiser denoiser, byte[] frame, Func<int> batch)
    {
        while (denoiser.NeedsSurvey)
        {
            InBatches(denoiser.Layout, batch, (plane, offset, count) =>
                denoiser.SurveyRows(frame.AsSpan(offset), denoiser.Layout.PlaneStride(plane), count));
        }
    }

    public static byte[] Bytes(Plane plane) => FrameChannels.Merge(
        LayoutOf(plane), [new('Y', plane.Width, plane.Height, Array.ConvertAll(plane.Samples, sample => (ushort)sample))]);

    public static FrameLayout LayoutOf(Plane plane) => new(
        plane.Width, plane.Height, (plane.MaxValue > 255 ? PixelFormat.Gray16 : PixelFormat.Gray8).WithMaxValue(plane.MaxValue));

    public static Plane[] Planes(FrameLayout layout, byte[] frame) =>
    [
        .. FrameChannels.Split(layout, frame).Select(channel =>
            new Plane(channel.Width, channel.Height, layout.Format.MaxValue)
                .Map((x, y) => channel.Samples[(y * channel.Width) + x])),
    ];

    public static Plane Apply(Filter filter, Plane plane, DenoiserOptions? options = null) =>
        Planes(LayoutOf(plane), Whole(LayoutOf(plane), filter, Bytes(plane), options))[0];

    private static void InBatches(FrameLayout layout, Func<int> batch, Action<int, int, int> take)
    {
        for (int plane = 0; plane < layout.Format.PlaneCount; plane++)
        {
            for (int y = 0, count; y < layout.PlaneHeight(plane); y += count)
            {
                count = Math.Min(batch(), layout.PlaneHeight(plane) - y);
                take(plane, (int)layout.PlaneOffset(plane) + (y * layout.PlaneStride(plane)), count);
            }
        }
    }

    private static IEnumerable<(int Tight, int Wide, int Length)> RowsOf(FrameLayout layout) =>
        from plane in Enumerable.Range(0, layout.Format.PlaneCount)
        from y in Enumerable.Range(0, layout.PlaneHeight(plane))
        select (
            (int)layout.Unpadded().PlaneOffset(plane) + (y * layout.RowBytes(plane)),
            (int)layout.PlaneOffset(plane) + (y * layout.PlaneStride(plane)),
            layout.RowBytes(plane));
}
