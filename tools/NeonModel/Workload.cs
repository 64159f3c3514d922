using Denoise.Reference;
using EdgeDenoise.Testing;

namespace NeonModel;

/// <summary>A filter and the 8-bit frames that it is traced on: a detailed photograph, with new noise in each frame.</summary>
internal sealed record Workload(string Filter, string Noise, int Width, int Height, bool HasChroma = false)
{
    public const string Grain = "gaussian:sigma=15", Mixed = "gaussian:sigma=15,salt-pepper:density=0.1";

    private static readonly Plane Photograph = PlaneFiles.ReadGray("tests/data/public/astronaut.png");

    public string Name => $"`{Filter}`{(Noise == Mixed ? ", with impulses" : "")}";

    /// <summary>The frames before the filter is in its steady state. `video` first builds up its history.</summary>
    public int SettlingFrames => Uses(Filter, "video") ? 4 : 1;

    /// <summary>The Bartlett estimator takes four frames to visit every block.</summary>
    public int CountedFrames => Uses(Filter, "soft-sigma") ? 4 : 1;

    public string[] Arguments =>
    [
        "denoise", "-", "-", "--to", "raw", "--size", $"{Width}x{Height}", "--format", HasChroma ? "yuv420p" : "gray",
        "--threads", "1", "-f", Filter,
    ];

    /// <summary>
    /// A trace is slow, so filters that cost the same in every row get only some rows of a 1080p frame. The others sample a
    /// frame,
    /// whatever its height, and cost more a pixel when it is short.
    /// </summary>
    public static Workload Rows(string filter, string noise, bool isShort)
    {
        bool samples = Uses(filter, "auto", "video", "grain", "stripes", "impulse", "hot-pixels");
        return new(filter, noise, Width: 1920, Height: samples ? (isShort ? 200 : 1080) : Uses(filter, "myriad") ? 20 : 60);
    }

    public byte[] Frame(int number)
    {
        var clean = new Plane(Width, HasChroma ? Height * 3 / 2 : Height).Map((x, y) => y < Height
            ? Photograph[x % Photograph.Width, (y + 200) % Photograph.Height]
            : 96 + Math.Floor(Photograph[2 * x % Width % Photograph.Width, 4 * y % Photograph.Height] / 4));
        return Array.ConvertAll(NoiseChain.Parse(Noise).Apply(clean, seed: 1, frame: number).Samples, sample => (byte)sample);
    }

    private static bool Uses(string chain, params string[] names) => chain.Split(':', ',').Intersect(names).Any();
}
