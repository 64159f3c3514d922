using System.Text;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Tests.Formats;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

/// <summary>Names and values as people type them, and files as they have them.</summary>
public sealed class NamesTests : IDisposable
{
    private static readonly string ReleasedMap = TestData.Bundled("released/defects.txt");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("1920 x 1080")]
    [InlineData(" 1920X1080 ")]
    [InlineData("1920 × 1080")]
    [InlineData("1920*1080")]
    public void A_size_may_have_spaces(string text) => Assert.Equal((1920, 1080), SourceSettings.ParseSize(text));

    [Theory]
    [InlineData("'denoise'", "denosie", "a", "b")]
    [InlineData("'--stride'", "denoise", "a", "b.pgm", "--strid", "8")]
    [InlineData("'yuv420p'", "denoise", "a", "b.pgm", "--size", "8x8", "--format", "yuv402p")]
    public void A_typing_mistake_gets_the_nearest_name(string nearest, params string[] arguments) =>
        Cli.Run(arguments).Failed(2, $"Did you mean {nearest}?");

    [Fact]
    public void A_defect_map_from_version_1_0_opens_under_a_path_with_commas_and_colons()
    {
        string path = _scratch.Write("May 3, 21:30/dark,16.txt", File.ReadAllBytes(ReleasedMap));

        var map = Chains.Parse($"defects:map={path},median").Links[0].Get<Denoise.FixedPoint.DefectMap>("map");

        Assert.Equal((40, 30), (map.Width, map.Height));
        Assert.Equal([(7, 5), (33, 20)], map.Pixels);
        Assert.Equal(File.ReadAllText(ReleasedMap), map.ToString());
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-8", true)]
    public void A_defect_map_is_read_in_the_encodings_of_Windows(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        string text = File.ReadAllText(ReleasedMap);

        Assert.Equal(
            text, TextFile.Read(_scratch.Write("map", [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)])));
    }

    [Fact]
    public void Latin_1_names_work_for_pictures_folders_links_and_maps()
    {
        _scratch.Write("in.pgm", Pgm(40, 30, Noise(1200)));
        File.Copy(ReleasedMap, _scratch["map"]);

        // .NET cannot delete what it cannot name, so the shell does.
        var result = _scratch.Shell("""
            e=$(printf '\351'); trap 'rm -r ./*' EXIT; set -e
            mkdir "d$e"; cp in.pgm "d$e/caf$e.pgm"; cp map "m$e"; ln -s "o$e.pgm" link.pgm
            edgedenoise denoise "d$e/caf$e.pgm" link.pgm -f "defects:map=m$e" --stats "s$e"
            edgedenoise denoise "d$e" "new$e/sub$e" -f "defects:map=m$e"
            edgedenoise denoise "d$e" "d$e" -f "defects:map=m$e"
            cmp "o$e.pgm" "new$e/sub$e/caf$e.pgm"; cmp "o$e.pgm" "d$e/caf$e.pgm"; cat "s$e"
            """);

        Assert.Equal(1, Json(result.Succeeded().Output).GetProperty("frames").GetInt32());
    }

    [Fact]
    public void Every_new_format_works_in_a_folder_in_inspect_and_in_calibrate()
    {
        byte[] dark = [.. Noise(48 * 36).Select((value, i) => (byte)(i == (5 * 48) + 7 ? 200 : 10 + (value % 4)))];
        var frame = new Frame(Layout(48, 36, "gray"), dark);
        _scratch.Write("in/a.dng", new TestDng(Bits: 8) { IsMono = true }.Write([.. dark]));
        Array.ForEach(["in/b.fits", "in/c.fits.gz", "in/d.ser", "in/e.mjpeg"], name => frame.Save(_scratch[name]));
        _scratch.Write("in/f.bmp", [
            .. "BM"u8,
            .. ((int[])[0, 0, 54 + 1024, 40, 48, -36, (8 << 16) | 1, 0, 0, 0, 0, 0, 0]).SelectMany(BitConverter.GetBytes),
            .. Enumerable.Range(0, 1024).Select(i => (byte)(i / 4)), .. dark]);

        Cli.Run("denoise", _scratch["in"], _scratch["out"], "-f", "median").Succeeded();
        Cli.Run("detect", _scratch["in"], _scratch["masks"]).Succeeded();

        Assert.Equal("a.dng b.fits c.fits.gz d.ser e.mjpeg f.png", NamesIn("out"));
        Assert.Equal("a.png b.fits c.fits.gz d.ser e.png f.png", NamesIn("masks"));
        Assert.Contains("\n7 5\n", Cli.Run("calibrate", _scratch["in"], "-").Succeeded().Text);
        Assert.All(
            Directory.GetFiles(_scratch["in"]), path => Assert.Contains("48x36", Cli.Run("inspect", path).Succeeded().Text));

        string NamesIn(string folder) =>
            string.Join(' ', Directory.GetFiles(_scratch[folder]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }
}
