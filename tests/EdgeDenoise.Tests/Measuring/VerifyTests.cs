using Denoise.FixedPoint;
using EdgeDenoise.Commands;
using EdgeDenoise.Verifying;

namespace EdgeDenoise.Tests.Measuring;

public class VerifyTests
{
    [Fact]
    public void Every_filter_passes_at_every_depth()
    {
        string report = Cli.Run("verify").Succeeded().Text;

        Assert.All(FilterCatalog.All, filter => Assert.All([8, 9, 10, 12, 14, 16], bits =>
            Assert.Matches($@"(?m)^{filter.Name} +{bits} +\d+ +\d+ +[\d.]+% +[\d.]+%  ok$", report)));
    }

    [Fact]
    public void No_filter_could_pass_on_any_format_by_doing_nothing()
    {
        var formats = TrialFrames.All().Where(trial => !trial.IsContrived).GroupBy(trial => trial.Frame.Layout.Format).ToList();

        Assert.All(FilterCatalog.All.Where(filter => filter.Name != "copy"), filter => Assert.All(formats, trials =>
        {
            var idle =
                Subject.WithDefaults(new FilterDefinition(filter.Name, "", [.. filter.Parameters.SkipLast(1)], (_, _) => []));
            Assert.True(
                trials.Any(trial => new Verifier(idle).Verify([trial]).Problem is not null), $"{filter.Name} on {trials.Key}");
        }));
    }

    [Fact]
    public void A_wrong_kernel_is_caught() =>
        Assert.Contains("and the reference gives", Failures("median", (_, _) => "center-weighted-median")[0]);

    [Theory]
    [InlineData("auto", "SRGGB10_CSI2P")]
    [InlineData("video:frames=3", "gray")]
    [InlineData("video:frames=3", "gray16le")]
    public void A_wrong_average_over_frames_is_caught(string spec, string format)
    {
        var impostor = new FilterDefinition("video", "", [], (_, layout) => Filter.Parse(spec).Steps(layout));
        var videos = TrialFrames.All().Where(trial => trial.Later.Count > 0 && trial.Frame.Layout.Format.Name == format);

        Assert.NotNull(new Verifier(Subject.WithDefaults(impostor)).Verify([videos.Single()]).Problem);
    }

    [Fact]
    public void A_threshold_that_is_one_level_off_is_caught() =>
        Assert.NotEmpty(Failures("switching-median", (_, _) => "switching-median:threshold=49"));

    [Fact]
    public void A_wrong_decision_does_not_pass_for_a_near_tie() =>
        Assert.Equal(6, Failures("adaptive-sigma", (_, _) => "adaptive-sigma:alpha=2.1").Length);

    [Fact]
    public void A_kernel_that_is_wrong_at_one_depth_is_caught_there() =>
        Assert.Matches("^median +14 ", Assert.Single(Failures("median", (bits, _) => bits == 14 ? "mean" : "median")));

    [SkippableFact]
    public void A_kernel_that_is_wrong_at_one_lane_width_is_caught()
    {
        Skip.If(LaneWidths.Best == LaneWidth.Scalar, "Needs vector instructions.");

        Assert.Contains("different bytes", Failures("median", (_, lanes) => lanes == LaneWidth.Scalar ? "mean" : "median")[0]);
    }

    [Fact]
    public void Your_own_picture_is_checked_with_your_own_settings()
    {
        var run = Cli.Run("verify", TestData.Bundled("public/coffee-colour.png"), "-f", "median,wiener:sigma=4").Succeeded();

        Assert.Matches("wiener:sigma=4 +8 ", run.Text);
        Assert.Contains("All 2 checks passed", run.Text);
        Assert.Contains("middle 256x256", run.Error);
    }

    [Fact]
    public void Several_passes_are_refused() => Cli.Run("verify", "-f", "mean:passes=2").Failed(2, "one pass");

    /// <summary>Verifies a filter that has one name but runs another's kernel, and gives the lines that failed.</summary>
    private static string[] Failures(string name, Func<int, LaneWidth, string> kernelFor)
    {
        var impostor = new FilterDefinition(name, "", [], (_, layout) =>
            [strip => Filter.Parse(kernelFor(layout.Format.BitDepth, strip.Lanes)).Steps(layout)[0](strip)]);
        using var output = new StringWriter();

        var failure = Assert.Throws<FailureException>(
            () => VerifyCommand.Report([Subject.WithDefaults(impostor)], TrialFrames.All(), output));

        Assert.Contains(name, failure.Message);
        return [.. output.ToString().Split('\n').Where(line => line.Contains("FAILED", StringComparison.Ordinal))];
    }
}
