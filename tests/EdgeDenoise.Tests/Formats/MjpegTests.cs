using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class MjpegTests : IDisposable
{
    private const int FrameBytes = 160 * 120;

    private static readonly byte[] Video = File.ReadAllBytes(TestData.Bundled("field/ten-frames.mjpeg"));
    private static readonly byte[][] Frames = Split(Video);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_frame_is_read_and_in_place_every_frame_is_kept()
    {
        string path = _scratch.Write("a.mjpeg", Video);
        byte[] expected = [.. Frames.SelectMany(frame => Inputs.FirstFrame(_scratch.Write("frame.jpg", frame)).Bytes)];

        Assert.Equal(10 * FrameBytes, expected.Length);
        Assert.Equal(expected, File.ReadAllBytes(Convert(path, _scratch["out.raw"])));
        Assert.Equal(10, Split(File.ReadAllBytes(Convert(path, path, chain: "median"))).Length);
    }

    [Fact]
    public void A_video_is_never_replaced_by_one_JPEG()
    {
        string path = _scratch.Write("a.jpg", Video);

        AssertRefused<UsageException>(() => Convert(path, path), "one picture");

        Assert.Equal(Video, _scratch.Read("a.jpg"));
    }

    [Fact]
    public void A_live_pipe_gives_each_frame_before_the_next_is_sent()
    {
        using var program = Cli.Start("denoise", "-", _scratch["out.raw"], "-f", "median");
        foreach (var (index, frame) in Frames[..3].Index())
        {
            program.Input.Write(frame);
            program.Input.Flush();
            Cli.WaitUntil(
                () => new FileInfo(_scratch["out.raw"]) is { Exists: true } file && file.Length == (index + 1) * FrameBytes,
                "it comes");
        }

        Assert.Empty(program.Finish().Succeeded().Error);
    }

    [Theory]
    [InlineData("", "\0\0\0")]
    [InlineData("--frame\r\nContent-Type: image/jpeg\r\n\r\n", "\r\n")]
    public void Padding_HTTP_headers_and_thumbnails_are_no_frames(string before, string after)
    {
        byte[] thumbnail = [0xff, 0xe1, 0, 8, 0xff, 0xd8, 0xff, 0xdb, 0xff, 0xd9];
        byte[] video = [.. Frames.SelectMany(frame =>
            (byte[])[.. Bytes(before), .. frame[..2], .. thumbnail, .. frame[2..], .. Bytes(after)])];

        Assert.Equal(10 * FrameBytes, File.ReadAllBytes(Convert(_scratch.Write("in", video), _scratch["out.raw"])).Length);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(9)]
    public void A_damaged_frame_costs_only_itself_and_is_an_error(int damaged)
    {
        byte[] video = [.. Frames.SelectMany((frame, index) => index == damaged ? frame[..3000] : frame)];
        string path = _scratch.Write("a.mjpeg", video);

        AssertRefused<InputException>(
            () => Convert(path, _scratch["out.raw"]), damaged == 9 ? "cut off in frame 10" : "1 of the 10");
        AssertRefused<InputException>(() => Convert(path, path));

        Assert.Equal(9 * FrameBytes, _scratch.Read("out.raw").Length);
        Assert.Equal(video, _scratch.Read("a.mjpeg"));
    }

    [Fact]
    public void Stray_bytes_before_the_end_of_a_webcams_frame_do_no_harm()
    {
        byte[] video =
            [.. Frames.SelectMany(frame => (byte[])[.. frame[..^2], .. Enumerable.Repeat((byte)1, 64), .. frame[^2..]])];

        Assert.Equal(
            File.ReadAllBytes(Convert(_scratch.Write("sound", Video), _scratch["sound.raw"])),
            File.ReadAllBytes(Convert(_scratch.Write("in", video), _scratch["out.raw"])));
    }

    [SkippableFact]
    public void Colour_goes_down_a_pipe_as_the_YUV_that_ffmpeg_sees()
    {
        File.Copy(TestData.Bundled("public/coffee-colour.png"), _scratch["in.png"]);
        _scratch.Shell("ffmpeg -v error -loop 1 -i in.png -frames 3 -s 96x64 -pix_fmt yuvj444p -q 2 in.mjpeg", "ffmpeg")
            .Succeeded();

        byte[] ours =
            _scratch.Shell("edgedenoise denoise in.mjpeg - -f copy | ffmpeg -v error -i - -c copy -f rawvideo -").Output;

        byte[] theirs = _scratch.Shell("ffmpeg -v error -i in.mjpeg -f rawvideo -").Output;
        Assert.Equal((3 * 3 * 96 * 64, theirs.Length), (ours.Length, ours.Length));
        Assert.InRange(ours.Zip(theirs, (a, b) => Math.Abs(a - b)).Average(), 0, 0.2);
    }

    [Fact]
    public async Task Damage_is_read_or_refused()
    {
        new Frame(Layout(8, 8, "gray"), Noise(64)).Save(_scratch["a.jpg"]);
        byte[] frame = _scratch.Read("a.jpg"), list = LossTests.PictureList(frame.Length, frame.Length);

        await Fuzz.Binary([.. frame, .. frame, 0, .. frame], Fuzz.Into(_scratch, "mjpeg"), rounds: 200);
        await Fuzz.Binary(
            [.. frame[..2], .. list, .. frame[2..], .. frame], Fuzz.Into(_scratch, "jpeg"), ..(list.Length + 2), 200);
    }

    private static byte[][] Split(byte[] video) =>
        [.. System.Text.Encoding.Latin1.GetString(video).Split("\u00ff\u00d8")[1..]
            .Select(frame => Bytes("\u00ff\u00d8" + frame))];
}
