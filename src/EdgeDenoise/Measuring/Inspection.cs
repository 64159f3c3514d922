using System.Text.Json;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Measuring;

/// <summary>An input's geometry, the noise of its first frame, and what changes in the next few.</summary>
internal sealed class Inspection
{
    // Fewer may be specks of the picture. One that has no grain is no long exposure, and may have one in this many pixels.
    private const int FewestHotPixels = 5, PixelsPerSpeck = 20_000;

    // Bartlett's estimate counts texture too. Where it is more than this many times the grain, faint grain may be texture.
    private const double MostBartlettPerGrain = 1.25;

    private readonly FrameSource _source;
    private readonly Findings _findings;
    private readonly NoiseEstimate _noise;
    private readonly IReadOnlyList<ChannelNoise> _channels;
    private readonly double? _changing;

    /// <param name="source">The input.</param>
    /// <param name="isVideo">Whether <c>video</c> is its default filter.</param>
    public Inspection(FrameSource source, bool isVideo)
    {
        var frame = new Frame(source.Layout);
        if (!frame.ReadFrom(source))
        {
            throw source.NoFrames();
        }

        using var estimator = new NoiseEstimator(frame.Layout);
        (_source, _noise, _channels) = (source, estimator.Measure(frame.Bytes), estimator.Channels);
        _findings = Findings.Try(frame);
        _changing = isVideo ? ChangingNoise.Measure(frame, source) : null;
    }

    private FrameLayout Layout => _source.Layout;

    private double? FrameRate => _source.Info.FrameRate is { } rate ? (double)rate.Numerator / rate.Denominator : null;

    /// <summary>
    /// The least that deals with all that was found. For hot pixels that is <c>auto</c>, as <c>hot-pixels</c> alone also takes
    /// the specks of a texture.
    /// </summary>
    private (string Filter, string Reason) Advice => Faults().ToArray() switch
    {
        _ when _changing >= ChangingNoise.Visible || (_changing is not null && HasGrain(strength: 1)) =>
            ("video", "there is noise that several frames can average out; it is the default, and includes auto"),
        ["grain"] => ("grain", "there is grain and nothing else; auto, the default, covers it too"),
        ["impulses"] => ("impulse", "there are impulses and nothing else; auto, the default, covers them too"),
        [var only] => ("auto", $"there are {only}"),
        [.. var others, var last] => ("auto", $"there are {string.Join(", ", others)} and {last}"),
        _ when HasGrain(strength: 2) && _noise.BartlettSigma <= MostBartlettPerGrain * _noise.Sigma =>
            ("grain:strength=2", "the grain is so faint that auto, the default, leaves it"),
        _ => ("copy", "there is no noise that can be told from the picture"),
    };

    private IEnumerable<string> Faults()
    {
        long specks = HasGrain(strength: 1) ? 0 : (long)Layout.Width * Layout.Height / PixelsPerSpeck;
        (string Name, bool IsPresent)[] faults =
        [
            ("impulses", _channels.Any(channel => channel.Estimate.ImpulseKind != ImpulseKind.None)),
            ("hot pixels", _findings.HotPixels >= Math.Max(FewestHotPixels, specks)),
            ("stripes", _findings.HasStripes),
            ("grain", HasGrain(strength: 1)),
        ];
        return faults.Where(fault => fault.IsPresent).Select(fault => fault.Name);
    }

    private bool HasGrain(double strength) => _channels.Any(channel => GrainPlan.Fade(channel.Grain.Noise, strength) > 0);

    public void Print()
    {
        static void Line(string label, string value) => Console.WriteLine($"{label,-12}{value}");

        Line("size", $"{Layout.Width}x{Layout.Height}{(Layout.Interlaced ? ", interlaced" : "")}");
        Line("format", $"{Layout.Format}, levels 0 to {Layout.Format.MaxValue}, stride {Layout.Stride}");
        if (!_source.Info.IsStill)
        {
            string count = _source.FrameCount is { } frames ? $"{frames}" : "not known";
            Line("frames", FrameRate is { } rate ? $"{count}, at {rate:0.###} a second" : count);
        }

        Line("grain", $"σ {_noise.Sigma:F2} on the 8-bit scale (Bartlett's, with texture: {_noise.BartlettSigma:F2})");
        if (_changing is { } changing)
        {
            Line("changing", $"σ {changing:F2} from frame to frame");
        }

        Line("impulses", Impulses(_noise));
        Line("hot pixels", $"{_findings.HotPixels}");
        Line("stripes", _findings.HasStripes ? "yes" : "none");
        Line("use", $"-f {Advice.Filter}: {Advice.Reason}");

        PrintChannels($"{"σ",7}{"Bartlett",10}  impulses", channel =>
            $"{channel.Estimate.Sigma,7:F2}{channel.Estimate.BartlettSigma,10:F2}  {Impulses(channel.Estimate)}");
        PrintChannels("   σ by band, from fine to coarse", channel => Figures(ByBand(channel)));
        PrintChannels(
            $"   σ by brightness\n{"at",-7}{string.Concat(Brightnesses().Select(level => $"{100 * level,6:F0}%"))}",
            channel => Figures(ByBrightness(channel)));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("width", Layout.Width);
        json.WriteNumber("height", Layout.Height);
        json.WriteString("format", Layout.Format.Name);
        json.WriteNumber("maxValue", Layout.Format.MaxValue);
        json.WriteNumber("stride", Layout.Stride);
        json.WriteBoolean("interlaced", Layout.Interlaced);
        json.WriteFigure("frames", _source.FrameCount);
        json.WriteFigure("frameRate", FrameRate);
        Write(json, _noise);
        json.WriteFigure("temporalSigma", _changing);
        json.WriteNumber("hotPixels", _findings.HotPixels);
        json.WriteBoolean("stripes", _findings.HasStripes);
        json.WriteString("filter", Advice.Filter);
        json.WriteFigures("brightnesses", Brightnesses());
        json.WriteStartArray("channels");
        foreach (var channel in _channels)
        {
            json.WriteStartObject();
            json.WriteString("name", $"{channel.Name}");
            Write(json, channel.Estimate);
            json.WriteFigures("sigmaByBand", ByBand(channel));
            json.WriteFigures("sigmaByBrightness", ByBrightness(channel));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, NoiseEstimate noise)
    {
        json.WriteFigure("sigma", noise.Sigma);
        json.WriteFigure("bartlettSigma", noise.BartlettSigma);
        json.WriteFigure("impulseDensity", noise.ImpulseDensity);
        json.WriteString("impulseKind", KindName(noise.ImpulseKind));
    }

    private static string KindName(ImpulseKind kind) => kind switch
    {
        ImpulseKind.SaltAndPepper => "salt-pepper",
        ImpulseKind.RandomValued => "random",
        ImpulseKind.BitErrors => "bit-errors",
        _ => "none",
    };

    private static string Impulses(NoiseEstimate noise) => noise.ImpulseKind == ImpulseKind.None
        ? KindName(noise.ImpulseKind)
        : $"{KindName(noise.ImpulseKind)}, {100 * noise.ImpulseDensity:F2}% of samples";

    private static IEnumerable<double> Brightnesses() => Enumerable.Range(0, GrainNoise.Zones).Select(GrainNoise.ZoneCentre);

    private static IEnumerable<double> ByBand(ChannelNoise channel) =>
        channel.Grain.Noise.Spectrum.Select(sigma => sigma * channel.Scale);

    private static IEnumerable<double> ByBrightness(ChannelNoise channel) =>
        Brightnesses().Select(share => channel.Grain.Noise.FactorAt(share * channel.MaxValue) * channel.Estimate.Sigma);

    private static string Figures(IEnumerable<double> figures) => string.Concat(figures.Select(figure => $"{figure,7:F2}"));

    private void PrintChannels(string heading, Func<ChannelNoise, string> line)
    {
        Console.WriteLine($"\nchannel{heading}");
        foreach (var channel in _channels)
        {
            Console.WriteLine($"{channel.Name,-7}{line(channel)}");
        }
    }
}
