using System.Text.Json;
using Denoise.Reference;

namespace EdgeDenoise.Tests.Measuring;

public class InspectVideoTests
{
    [Theory]
    [InlineData(5, 9, 9.0, "video")]
    [InlineData(5, 0, 0.0, "copy")]
    [InlineData(1, 9, null, "grain")]
    public void The_noise_between_frames_is_measured_and_video_is_advised(int frames, int sigma, double? changing, string filter)
    {
        using var scratch = new Scratch();
        var (flat, noise) = (new Plane(128, 96).Map((_, _) => 100), NoiseChain.Parse($"gaussian:{sigma}"));
        var samples = Enumerable.Range(0, frames).SelectMany(frame => noise.Apply(flat, seed: 1, frame: frame).Samples);
        string input = scratch.Write("in.raw", [.. samples.Select(sample => (byte)sample)]);

        var report =
            JsonElement.Parse(Cli.Run("inspect", input, "--size", "128x96", "--format", "gray", "--json").Succeeded().Output);

        var found = report.GetProperty("temporalSigma");
        Assert.Equal(changing, found.ValueKind == JsonValueKind.Null ? null : Math.Round(found.GetDouble()));
        Assert.Equal(filter, report.GetProperty("filter").GetString());
    }
}
