using System.Text.Json;
using Denoise.Reference;

namespace EdgeDenoise.Tests.Measuring;

public sealed class InspectTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_golden_input_is_described()
    {
        string input = TestData.Bundled("golden/input.pgm");

        var report = Json(input);

        Assert.Equal((101, 61), (report.GetProperty("width").GetInt32(), report.GetProperty("height").GetInt32()));
        Assert.Equal(49.88, report.GetProperty("bartlettSigma").GetDouble(), 0.02 * 49.88);
        Assert.Equal(0.1, report.GetProperty("impulseDensity").GetDouble(), 0.03);
        Assert.Matches(@"101x61(?s:.*)salt-pepper(?s:.*)-f auto", Cli.Run("inspect", input).Succeeded().Text);
    }

    [Theory]
    [InlineData(255, "gaussian:0", 0, 0, "none", "copy")]
    [InlineData(255, "gaussian:1.8", 1.8, 0, "none", "grain:strength=2")]
    [InlineData(255, "gaussian:12", 12, 0, "none", "grain")]
    [InlineData(4095, "gaussian:12", 12, 0, "none", "grain")]
    [InlineData(255, "salt-pepper:0.2", 0, 0.2, "salt-pepper", "impulse")]
    [InlineData(255, "gaussian:12,salt-pepper:0.05", 12, 0.05, "salt-pepper", "auto")]
    public void Known_noise_is_found(int maxValue, string noise, double sigma, double density, string kind, string filter)
    {
        var flat = new Plane(256, 256, maxValue).Map((_, _) => maxValue / 2);
        PlaneFiles.Write(_scratch["noisy.pgm"], NoiseChain.Parse(noise).Apply(flat, seed: 1));

        var report = Json(_scratch["noisy.pgm"]);

        Assert.Equal(sigma, report.GetProperty("sigma").GetDouble(), 1.2);
        Assert.Equal(density, report.GetProperty("impulseDensity").GetDouble(), 0.01);
        Assert.Equal((kind, filter), (report.GetProperty("impulseKind").GetString(), report.GetProperty("filter").GetString()));
    }

    [Theory]
    [InlineData("field/thermal-dots.png", "auto", 100, false)]
    [InlineData("field/demosaiced-hot.png", "auto", 100, false)]
    [InlineData("field/row-bands.png", "auto", 0, true)]
    [InlineData("public/camera.png", "copy", 0, false)]
    [InlineData("public/chelsea.png", "copy", 0, false)]
    [InlineData("public/coffee.png", "copy", 0, false)]
    public void The_advice_covers_what_is_there_and_spares_a_clean_picture(string name, string filter, int leastHot, bool stripes)
    {
        var report = Json(TestData.Bundled(name));
        Assert.Equal((filter, stripes), (report.GetProperty("filter").GetString(), report.GetProperty("stripes").GetBoolean()));
        Assert.InRange(report.GetProperty("hotPixels").GetInt32(), leastHot, leastHot == 0 ? 10 : 2000);
    }

    [Fact]
    public void A_tiny_raw_video_reports_its_frames_and_its_four_sites()
    {
        string video = _scratch.Write("v.raw", new byte[3 * 2 * 8]);

        var report = Json(video, "--size", "2x2", "--format", "SGRBG12", "--stride", "8");

        Assert.Equal((3, 8), (report.GetProperty("frames").GetInt32(), report.GetProperty("stride").GetInt32()));
        var sites = report.GetProperty("channels").EnumerateArray();
        Assert.Equal("GRBG", string.Concat(sites.Select(site => site.GetProperty("name"))));
    }

    private static JsonElement Json(params string[] arguments) =>
        JsonElement.Parse(Cli.Run(["inspect", "--json", .. arguments]).Succeeded().Output);
}
