using System.Text.Json;

namespace EdgeDenoise.Tests.Measuring;

public sealed class CompareTests : IDisposable
{
    private static readonly string Mean = TestData.Bundled("golden/mean.pgm");
    private static readonly string Median = TestData.Bundled("golden/median.pgm");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Known_answers()
    {
        var report = Json(Mean, Median);

        Assert.Equal(272.1855, report.GetProperty("mse").GetDouble(), 1e-4);
        Assert.Equal(23.7822, report.GetProperty("psnr").GetDouble(), 1e-4);
        Assert.Equal(0.68633, report.GetProperty("ssim").GetDouble(), 1e-5);
        Assert.Equal(80, report.GetProperty("maxError").GetInt32());
        Assert.Matches(@"all +272\.186 +23\.78 +0\.6863 +80", Cli.Run("compare", Mean, Median).Succeeded().Text);
    }

    [Fact]
    public void Equal_pictures_have_no_finite_PSNR()
    {
        Assert.Equal(JsonValueKind.Null, Json(Mean, Mean).GetProperty("psnr").ValueKind);
        Assert.Matches(@"all +0\.000 +inf +1\.0000 +0", Cli.Run("compare", Mean, Mean).Succeeded().Text);
    }

    [Fact]
    public void Video_is_measured_over_all_frames_and_by_channel()
    {
        string a = _scratch.Write("a.yuv", new byte[12]);
        string b = _scratch.Write("b.yuv", [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 0]);

        var report = Json(a, b, "--size", "2x2", "--format", "yuv420p");

        Assert.Equal(2, report.GetProperty("frames").GetInt32());
        Assert.Equal(3, report.GetProperty("mse").GetDouble());
        Assert.Equal(18, report.GetProperty("channels").GetProperty("U").GetProperty("mse").GetDouble());
    }

    [Fact]
    public void The_difference_is_four_times_as_strong_about_mid_grey()
    {
        string a = _scratch.Write("a.pgm", "P2 4 1 255 10 10 10 200\n");
        string b = _scratch.Write("b.pgm", "P2 4 1 255 10 13 7 0\n");

        Cli.Run("compare", a, b, "--difference", _scratch["d.pgm"]).Succeeded();

        Assert.Equal([128, 140, 116, 0], PlaneFiles.ReadGray(_scratch["d.pgm"]).Samples);
        Cli.Run("compare", a, b, "--difference", _scratch["./b.pgm"]).Failed(2, "a file of its own");
    }

    [Theory]
    [InlineData("P2 1 2 255 0 0\n", "1x2")]
    [InlineData("P2 2 1 1023 0 0\n", "1023")]
    [InlineData("P3 2 1 255 0 0 0 0 0 0\n", "rgb24")]
    public void Pictures_of_another_shape_are_refused(string other, string word) =>
        Cli.Run("compare", _scratch.Write("a.pgm", "P2 2 1 255 0 0\n"), _scratch.Write("b.pnm", other))
            .Failed(1, word, "same size");

    [Fact]
    public void Videos_of_different_lengths_need_a_frame_count()
    {
        string[] arguments =
            [_scratch.Write("a.raw", new byte[8]), _scratch.Write("b.raw", new byte[12]), "--size", "2x2", "--format", "gray"];

        Cli.Run(["compare", .. arguments]).Failed(1, "b.raw has more frames", "--frames 2");
        Assert.Equal(2, Json([.. arguments, "--frames", "2"]).GetProperty("frames").GetInt32());
    }

    private static JsonElement Json(params string[] arguments) =>
        JsonElement.Parse(Cli.Run(["compare", "--json", .. arguments]).Succeeded().Output);
}
