using Denoise.FixedPoint;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Commands;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Input = TestData.Bundled("golden/input.pgm");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("", "Name a command")]
    [InlineData("polish IN OUT.pgm", "'polish'")]
    [InlineData("denoise IN", "OUTPUT")]
    [InlineData("denoise IN --bogus", "Unknown option '--bogus'")]
    [InlineData("denoise IN OUT.pgm -f blur", "median")]
    [InlineData("denoise IN OUT.pgm --threads 0", "--threads")]
    [InlineData("denoise IN OUT.pgm --frames many", "many")]
    [InlineData("denoise IN OUT.pgm --frames 0", "--frames")]
    [InlineData("denoise IN OUT.pgm --to gif", "y4m")]
    [InlineData("denoise IN OUT.avi", ".mp4")]
    [InlineData("denoise IN OUT.mp4 --bitrate 4", "4M")]
    [InlineData("denoise IN OUT.mp4 --bitrate 4M --quality 20", "one of them")]
    [InlineData("denoise IN OUT.pgm --quality 20", "H.264")]
    [InlineData("denoise IN OUT.pgm --live", "pipe")]
    [InlineData("denoise IN OUT.pgm --range full", "headerless")]
    [InlineData("denoise IN OUT.pgm --bits 12", "--bits 12")]
    [InlineData("denoise IN OUT.pgm --size 12", "WIDTHxHEIGHT")]
    [InlineData("denoise IN OUT.pgm --size 8x8", "--format")]
    [InlineData("denoise IN OUT.pgm --size 8x8 --format mauve", "yuyv422")]
    [InlineData("denoise IN OUT.pgm --size 8x8 --format gray --stride 7", "stride")]
    [InlineData("denoise IN OUT.pgm --size 8x8 --format BGGR_PISP_COMP1", ":U")]
    [InlineData("denoise IN OUT.pgm --bayer RGB", "RGGB")]
    [InlineData("denoise IN OUT.pgm --gain 2", "rpicam:0")]
    [InlineData("denoise IN OUT.pgm --timeout 2", "camera")]
    [InlineData("denoise IN OUT.pgm --preview port", "port")]
    [InlineData("denoise IN OUT.pgm --stats IN", "--stats")]
    [InlineData("denoise IN - --stats -", "--stats")]
    [InlineData("detect IN OUT.pgm --threshold -1", "threshold")]
    public void A_mistake_exits_2_with_a_short_message_and_writes_nothing(string line, string word)
    {
        string input = _scratch.Write("in.pgm", File.ReadAllBytes(Input));
        string[] arguments =
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(part => part == "IN" ? input : part.StartsWith("OUT", StringComparison.Ordinal) ? _scratch[part] : part),
        ];

        var result = Cli.Run(arguments).Failed(2, word);

        Assert.Empty(result.Output);
        Assert.InRange(result.Error.Count(character => character == '\n'), 1, 2);
        Assert.Equal(["in.pgm"], _scratch.Names);
    }

    [Fact]
    public void Help_exits_0_even_without_the_arguments() =>
        Assert.Contains("--stride", Cli.Run("denoise", "--help").Succeeded().Text, StringComparison.Ordinal);

    [Fact]
    public void A_missing_file_exits_1_and_its_name_cannot_drive_the_terminal() =>
        Cli.Run("denoise", "@lost\e[2J.pgm", "-").Failed(1, "@lost?[2J.pgm", "No such file");

    [Theory]
    [InlineData("missing.txt", "missing")]
    [InlineData("map.txt", "calibrate")]
    public void A_bad_file_in_a_chain_is_bad_input(string name, string word)
    {
        _scratch.Write("map.txt", "no map");

        Cli.Run("denoise", Input, "-", "-f", $"defects:map={_scratch[name]}").Failed(1, name, word);
    }

    [Theory]
    [InlineData("median", "denoise", "-f", "median")]
    [InlineData("detect", "detect")]
    public void A_piped_picture_comes_out_as_the_golden_one_in_silence(string golden, params string[] command)
    {
        var result = Cli.Pipe(File.ReadAllBytes(Input), [.. command, "-", "-"]).Succeeded();

        Assert.Equal(File.ReadAllBytes(TestData.Bundled($"golden/{golden}.pgm")), result.Output);
        Assert.Empty(result.Error);
    }

    [Fact]
    public void The_default_chain_is_auto() => Assert.Equal(
        Cli.Run("denoise", Input, "-", "-f", "auto").Succeeded().Output,
        Cli.Run("denoise", Input, "-").Succeeded().Output);

    [Theory]
    [InlineData("rgb48le")]
    [InlineData("yuyv422")]
    [InlineData("nv12")]
    [InlineData("gray10le")]
    [InlineData("SRGGB12_CSI2P")]
    public void A_mask_is_8_bit_grey_whatever_the_input(string format)
    {
        var layout = Layout(8, 8, format);
        var channels = FrameChannels.Blank(layout);
        channels[format == "rgb48le" ? 2 : 0].Samples[27] = (ushort)layout.Format.MaxValue;
        byte[] expected = new byte[64];
        expected[27] = 255;

        var result = Cli.Pipe(FrameChannels.Merge(layout, channels), ["detect", "-", "-", "--to", "pnm", .. Describe(layout)]);

        Assert.Equal(Pgm(8, 8, expected), result.Succeeded().Output);
    }

    [Fact]
    public void A_lower_threshold_marks_more()
    {
        Assert.True(Marked("20") > Marked("80"));

        static int Marked(string threshold) =>
            Cli.Run("detect", Input, "-", "--threshold", threshold).Succeeded().Output.Count(value => value == 255);
    }

    [Fact]
    public void Stats_tell_what_was_done_and_why_it_ended()
    {
        byte[] video = Y4m("W4 H2 Cmono", Noise(8), Noise(8), Noise(3));

        Cli.Pipe(video, "denoise", "-", _scratch["out.y4m"], "-f", "mean", "--stats", _scratch["stats.json"]).Failed(1);

        var stats = Json(_scratch.Read("stats.json"));
        string[] keys = ["version", "width", "height", "format", "filter", "frames", "droppedFrames"];
        Assert.Equal(["1", "4", "2", "gray", "mean", "2", "0"], keys.Select(key => $"{stats.GetProperty(key)}"));
        Assert.Contains("frame 3", stats.GetProperty("error").GetString(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_terminal_sees_progress_that_allocates_nothing()
    {
        _scratch.Write("in.y4m", Y4m("W4 H2 Cmono", Enumerable.Repeat(Noise(8), 5)));
        var environment = new Dictionary<string, string>
        {
            ["PROGRAM"] = Cli.Program,
            ["DIR"] = _scratch.Folder,
            ["SHELL"] = "/bin/sh",
        };

        // The pause makes the line due for a redraw after the first frame.
        const string Line = """
            cd "$DIR"; { head -c 50 in.y4m; until [ -e out.y4m ]; do sleep 0.1; done; sleep 0.3; tail -c +51 in.y4m; } |
            "$PROGRAM" denoise - out.y4m --frames 5 --stats stats.json
            """;
        using var terminal = new RunningProgram(Tools.Require("script"), ["-qec", Line, "/dev/null"], environment);
        string screen = terminal.Wait().Succeeded().Text;

        Assert.Matches(@"frame [234] of 5  [\d.]+ fps  0 dropped  \d+:\d\d left", screen);
        Assert.Matches(@"frame 5 of 5 .* elapsed", screen);
        Assert.Equal(0, Json(_scratch.Read("stats.json")).GetProperty("allocatedBytesAfterFirstFrame").GetInt64());
    }
}
