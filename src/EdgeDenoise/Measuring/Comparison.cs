using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Measuring;

/// <summary>Sums that add up over channels and frames. Errors are in native levels.</summary>
internal readonly record struct Distance(long Samples, double SquaredErrors, double Similarities, double LargestError)
{
    public double Mse => SquaredErrors / Samples;

    public double Ssim => Similarities / Samples;

    public static Distance Between(Plane a, Plane b) => new(
        a.Samples.Length,
        Metrics.Mse(a, b) * a.Samples.Length,
        Metrics.Ssim(a, b) * a.Samples.Length,
        Metrics.LargestError(a, b));

    public static Distance operator +(Distance a, Distance b) => new(
        a.Samples + b.Samples,
        a.SquaredErrors + b.SquaredErrors,
        a.Similarities + b.Similarities,
        Math.Max(a.LargestError, b.LargestError));
}

/// <summary>How far two pictures or videos are apart, channel by channel.</summary>
internal sealed class Comparison(FrameLayout layout)
{
    private const int DifferenceGain = 4;

    private readonly OrderedDictionary<char, Distance> _channels = [];

    public long Frames { get; private set; }

    public IEnumerable<KeyValuePair<char, Distance>> Channels => _channels;

    /// <summary>Over every sample but alpha.</summary>
    public Distance Total => _channels
        .Where(channel => channel.Key != PlaneFormat.Alpha)
        .Aggregate(default(Distance), (sum, channel) => sum + channel.Value);

    /// <summary>Whether two layouts hold the same samples, in whatever order. A mosaic counts as grey.</summary>
    public static bool AreComparable(FrameLayout a, FrameLayout b)
    {
        static IEnumerable<(char, int, int)> Shape(FrameLayout layout) => layout.Format.Model == ColorModel.Bayer
            ? [('Y', layout.Width, layout.Height)]
            : layout.Format.Planes.SelectMany((plane, index) => plane.Channels
                .Where(name => name != PlaneFormat.Alpha)
                .Select(name => (name, plane.ChannelWidth(name, layout.Width), layout.PlaneHeight(index))));

        return a.Format.MaxValue == b.Format.MaxValue && Shape(a).SequenceEqual(Shape(b));
    }

    /// <summary>Mid-grey where the frames agree, and four times b − a about it.</summary>
    public static Frame Difference(Frame a, Frame b)
    {
        var others = b.Channels();
        return a.MapPlanes((plane, channel) => plane.Map((x, y) => Math.Clamp(
            ((plane.MaxValue + 1) / 2) + (DifferenceGain * (others[channel].Samples[(y * plane.Width) + x] - plane[x, y])),
            0,
            plane.MaxValue)));
    }

    public double Psnr(Distance distance) => Metrics.Psnr(distance.Mse, layout.Format.MaxValue);

    public void Add(Frame a, Frame b)
    {
        int white = layout.Format.MaxValue;
        foreach (var (first, second) in a.Channels().Zip(b.Channels()))
        {
            _channels[first.Name] =
                _channels.GetValueOrDefault(first.Name) + Distance.Between(first.ToPlane(white), second.ToPlane(white));
        }

        Frames++;
    }
}
