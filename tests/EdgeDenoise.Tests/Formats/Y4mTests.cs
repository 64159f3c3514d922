using EdgeDenoise.Frames;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class Y4mTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("420jpeg", "yuv420p", 27)]
    [InlineData("420mpeg2", "yuv420p", 27)]
    [InlineData("420paldv", "yuv420p", 27)]
    [InlineData("420", "yuv420p", 27)]
    [InlineData("411", "yuv411p", 27)]
    [InlineData("422", "yuv422p", 33)]
    [InlineData("444", "yuv444p", 45)]
    [InlineData("444alpha", "yuva444p", 60)]
    [InlineData("420p10", "yuv420p10le", 54)]
    [InlineData("422p12", "yuv422p12le", 66)]
    [InlineData("444p16", "yuv444p16le", 90)]
    [InlineData("mono", "gray", 15)]
    [InlineData("mono9", "gray9le", 30)]
    [InlineData("mono16", "gray16le", 30)]
    public void Every_chroma_tag_at_an_odd_size_is_filtered_and_keeps_its_header(string chroma, string format, int frameBytes)
    {
        var layout = Layout(5, 3, format);
        byte[][] frames = [NoiseFrame(layout, seed: 1), NoiseFrame(layout, seed: 2)];
        string tags = $"W5 H3 F30000:1001 Ip A128:117 C{chroma} XOWN=1 XCOLORRANGE=FULL";

        Convert(_scratch.Write("in", Y4m(tags, frames)), _scratch["out.y4m"], chain: "median");

        Assert.Equal(frameBytes, frames[0].Length);
        Assert.Equal(Y4m(tags, frames.Select(frame => Filtered(layout, frame))), _scratch.Read("out.y4m"));
    }

    [Theory]
    [InlineData("H2  W2 F0:0 Zfuture\nFRAME Ip XA=1\nABCDEF", "W2 H2 F30:1 Ip C420jpeg\nFRAME\nABCDEF")]
    [InlineData("W1 H1 F1:1 XYSCSS=444\nFRAME\nABC", "W1 H1 F1:1 Ip C444 XYSCSS=444\nFRAME\nABC")]
    [InlineData("W1 H1 F1:1 Im A0:0 Cmono\nFRAME Itii\nAFRAME I1pp\nB", "W1 H1 F1:1 Im A0:0 Cmono\nFRAME Itii\nAFRAME I1pp\nB")]
    public void Loose_headers_and_frame_parameters_are_understood(string input, string expected) => Assert.Equal(
        Bytes($"YUV4MPEG2 {expected}"),
        File.ReadAllBytes(Convert(_scratch.Write("in", $"YUV4MPEG2 {input}"), _scratch["out.y4m"])));

    [Theory]
    [InlineData("It", true)]
    [InlineData("Ib", true)]
    [InlineData("Ip", false)]
    public void Interlaced_fields_are_filtered_apart(string order, bool combSurvives)
    {
        byte[] comb = [.. Enumerable.Range(0, 48).Select(i => (byte)(i / 6 % 2 * 200))];
        byte[] video = Y4m($"W6 H8 F25:1 {order} Cmono", comb);

        Convert(_scratch.Write("in", video), _scratch["out.y4m"], chain: "median");

        Assert.Equal(combSurvives, video.SequenceEqual(_scratch.Read("out.y4m")));
    }

    [Theory]
    [InlineData(" H2\n", "no W tag")]
    [InlineData(" W2 H-2\n", "H-2")]
    [InlineData(" W2 H999999\n", "limits")]
    [InlineData(" W2 H2 C410\n", "C410")]
    [InlineData(" W2 H2 Fx\n", "Fx")]
    [InlineData(" W2 H2 Iq\n", "Iq")]
    [InlineData(" W2 H2", "does not end")]
    [InlineData(" W2 H2\n", "no frames")]
    [InlineData(" W2 H2\nFRAME\nABCDEFGHIJKLM\nOPQRSTU", "frame 2 does not start with FRAME")]
    [InlineData(" W2 H2\nFRAME\nABCDEFFRA", "cut off")]
    public void A_bad_stream_is_refused_with_its_fault(string input, string fault) =>
        AssertRefused<InputException>(() => Convert(_scratch.Write("in", $"YUV4MPEG2{input}"), _scratch["out.y4m"]), fault);

    [Theory]
    [InlineData("30", 30, 1)]
    [InlineData("29.97", 2997, 100)]
    [InlineData("0.125", 1, 8)]
    [InlineData("30000/1001", 30000, 1001)]
    public void A_frame_rate_is_kept_exact(string text, int numerator, int denominator) =>
        Assert.Equal(new Ratio(numerator, denominator), Ratio.TryParse(text));

    [Fact]
    public void The_first_frame_of_a_file_is_estimated_from_all_of_it()
    {
        // Larger than the look-ahead of a pipe, and noisy only below it.
        var layout = Layout(1024, 1200, "gray");
        byte[] frame = NoiseFrame(layout);
        frame.AsSpan(0, 1100 * 1024).Fill(128);

        Convert(_scratch.Write("in", Y4m("W1024 H1200 Cmono", frame)), _scratch["out.raw"], chain: "wiener");

        Assert.Equal(Filtered(layout, frame, "wiener"), _scratch.Read("out.raw"));
    }
}
