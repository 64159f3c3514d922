using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class FfmpegTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("yuv420p", "yuv4mpegpipe")]
    [InlineData("yuv411p", "yuv4mpegpipe")]
    [InlineData("yuv422p10le", "yuv4mpegpipe")]
    [InlineData("yuva444p", "yuv4mpegpipe")]
    [InlineData("gray12le", "yuv4mpegpipe")]
    [InlineData("gray16be", "image2pipe", "pgm")]
    [InlineData("rgb24", "image2pipe", "ppm")]
    [InlineData("rgba64be", "image2pipe", "pam")]
    public void We_read_its_pipes_and_it_reads_ours(string format, string muxer, string? picture = null)
    {
        string[] container = ["-f", muxer, .. picture is null ? [] : (string[])["-c:v", picture]];
        byte[] theirs = Ffmpeg([], [.. Source("68x45"), "-pix_fmt", format, "-strict", "-1", .. container]);

        byte[] ours = Cli.Pipe(theirs, "denoise", "-", "-", "-f", "copy").Succeeded().Output;

        Assert.Equal(Decode(theirs, container), Decode(ours, container));
    }

    [SkippableTheory]
    [InlineData("nv12", "yuv420p")]
    [InlineData("nv21", "yuv420p")]
    [InlineData("yuyv422", "yuv422p")]
    [InlineData("uyvy422", "yuv422p")]
    [InlineData("gray16le", "gray16le")]
    public void Its_raw_frames_become_the_planes_that_it_makes_of_them(string format, string planar)
    {
        byte[] raw = Ffmpeg([], [.. Source("68x46"), "-pix_fmt", format, "-f", "rawvideo"]);

        Convert(_scratch.Write("in", raw), _scratch["out.y4m"], Settings(Layout(68, 46, format)));

        byte[] expected = Ffmpeg(
            raw, ["-f", "rawvideo", "-s", "68x46", "-pix_fmt", format, "-i", "-", "-pix_fmt", planar, "-f", "rawvideo"]);
        Assert.Equal(expected, Decode(_scratch.Read("out.y4m")));
    }

    [SkippableFact]
    public void Other_writers_Y4M_files_keep_the_pixels_that_it_sees()
    {
        string[] files = Directory.GetFiles(TestData.External("formats/y4m"));

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            byte[] expected = Decode(File.ReadAllBytes(file));
            Assert.Equal(expected, File.ReadAllBytes(Convert(file, _scratch["out.yuv"])));
            Assert.Equal(expected, Decode(File.ReadAllBytes(Convert(file, _scratch["out.y4m"]))));
        });
    }

    private static string[] Source(string size) => ["-f", "lavfi", "-i", $"testsrc=size={size}", "-frames:v", "3"];

    private static byte[] Decode(byte[] stream, params string[] container) =>
        Ffmpeg(stream, [.. container, "-i", "-", "-f", "rawvideo"]);

    private static byte[] Ffmpeg(byte[] input, string[] arguments)
    {
        byte[] output = Cli.RunTool(Tools.Require("ffmpeg"), ["-v", "error", .. arguments, "-"], input).Succeeded().Output;
        Assert.NotEmpty(output);
        return output;
    }
}
