using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

/// <summary>Input that is not what its format says.</summary>
public sealed class PictureCheckTests : IDisposable
{
    private static readonly string[] Thermal = ["--size", "256x384", "--format", "yuyv422"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Padded_rows_of_a_dark_picture_get_the_warning_that_names_the_stride()
    {
        byte[] frame = File.ReadAllBytes(TestData.Bundled("field/padded-night.yuv"));

        var result = Cli.Pipe(
            [.. frame, .. frame], "denoise", "-", "-", "--size", "2028x96", "--format", "yuv420p", "--frames", "1");

        Assert.Contains("--stride 2048", result.Succeeded().Error);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(40, 0)]
    [InlineData(0, 30)]
    [InlineData(1000, 0)]
    public void Black_bars_are_not_taken_for_padding(int sides, int top)
    {
        byte[] picture =
            [.. Noise(2028 * 60).Select((value, i) => i / 2028 < top || (i + sides) % 2028 < 2 * sides ? default : value)];

        Assert.Null(StrideHint.FromPicture(Layout(2028, 60, "gray"), picture));
    }

    [Fact]
    public void A_thermal_cameras_halves_get_a_warning_and_in_place_a_refusal()
    {
        byte[] frame = File.ReadAllBytes(TestData.Bundled("field/thermal-halves.yuyv"));
        string path = _scratch.Write("a.raw", frame);

        Assert.Contains("temperatures", Cli.Run(["denoise", path, "-", "-f", "median", .. Thermal]).Succeeded().Error);
        Cli.Run(["denoise", path, path, "-f", "median", .. Thermal]).Failed(2, "would lose the temperatures");

        Assert.Equal(frame, _scratch.Read("a.raw"));
    }

    [SkippableFact]
    public void The_manuals_recipe_keeps_the_temperatures()
    {
        byte[] frame = File.ReadAllBytes(TestData.Bundled("field/thermal-halves.yuyv"));
        _scratch.Write("thermal.yuyv", [.. frame, .. frame]);
        string manual = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "docs", "formats.md"));

        var result = _scratch.Shell(manual.Split("## Thermal cameras")[1].Split("```")[1]["sh".Length..], "ffmpeg").Succeeded();

        Assert.Empty(result.Error);
        Assert.Equal([.. frame[(frame.Length / 2)..], .. frame[(frame.Length / 2)..]], _scratch.Read("temperatures.raw"));
        Assert.Equal("256x192 yuv422p", $"{Inputs.FirstFrame(_scratch["picture.y4m"]).Layout}");
    }

    [Theory]
    [InlineData("yuv420p", 0, true)]
    [InlineData("yuyv422", 0, true)]
    [InlineData("nv12", 0, true)]
    [InlineData("yuyv422", 100, false)]
    public void Zero_chroma_in_any_frame_is_a_dead_capture(string format, byte fill, bool isDead)
    {
        var layout = Layout(64, 48, format);
        byte[] video =
            [.. Enumerable.Repeat((byte)100, (int)layout.FrameBytes), .. Enumerable.Repeat(fill, 2 * (int)layout.FrameBytes)];

        string error = Cli.Pipe(video, ["denoise", "-", "-", "-f", "copy", .. Describe(layout)]).Succeeded().Error;

        Assert.Matches(isDead ? @"\A[^\n]*dead capture[^\n]*\n\z" : @"\A\z", error);
    }

    [Fact]
    public void Only_a_mosaic_that_is_not_marked_gets_the_warning_that_names_bayer()
    {
        string[] others =
            [.. Directory.GetFiles(TestData.Bundled("public")), .. Directory.GetFiles(TestData.Bundled("field"), "*.png")];
        foreach (string path in others.Append(TestData.Bundled("field/unmarked-mosaic.pgm")))
        {
            _scratch.Write($"in/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }

        string error = Cli.Run("denoise", _scratch["in"], _scratch["out"], "-f", "copy").Succeeded().Error;

        Assert.Matches(@"\A[^\n]*unmarked-mosaic.pgm[^\n]*--bayer[^\n]*\n\z", error);
        Assert.Empty(Cli.Run("denoise", _scratch["in/unmarked-mosaic.pgm"], "-", "-f", "copy", "--bayer", "RGGB").Error);
    }

    [Fact]
    public void A_mosaic_whose_detail_outweighs_its_colours_gets_that_warning_too()
    {
        var gravel = PlaneFiles.ReadGray(TestData.Bundled("field/gravel.png"));
        PlaneFiles.Write(_scratch["in.pgm"], gravel.Map((x, y) => Math.Round(gravel[x, y] * ((x + y) % 2 == 1 ? 1 : 0.9))));

        Assert.Contains("--bayer", Cli.Run("denoise", _scratch["in.pgm"], "-", "-f", "copy").Succeeded().Error);
    }
}
