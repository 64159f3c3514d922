using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class SerTests : IDisposable
{
    private const int Width = 6, Height = 4, HeaderBytes = 178;

    // Ten milliseconds apart.
    private static readonly byte[] Timestamps =
        [.. Enumerable.Range(0, 3).SelectMany(frame => BitConverter.GetBytes(638_000_000_000_000_000 + (frame * 100_000L)))];

    private static readonly byte[] Pixels = Noise(3 * Width * Height);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    public static byte[] Header(
        int color = 0, int byteOrder = 0, int depth = 8, int frames = 3, int width = Width, int height = Height) =>
    [
        .. "LUCAM-RECORDER"u8,
        .. ((int[])[0, color, byteOrder, width, height, depth, frames]).SelectMany(BitConverter.GetBytes),
        .. Bytes("Observer".PadRight(136, '\0')),
    ];

    [Theory]
    [InlineData(0, 0, "gray")]
    [InlineData(0, 0, "gray16le")]
    [InlineData(0, 1, "gray12le")]
    [InlineData(9, 0, "SGRBG8")]
    [InlineData(11, 1, "SBGGR16")]
    [InlineData(100, 0, "rgb24")]
    [InlineData(101, 0, "bgr48le")]
    public void Every_kind_is_filtered_and_keeps_its_header_and_timestamps(int color, int byteOrder, string format)
    {
        var layout = Layout(Width, Height, format);
        byte[][] frames = [.. Enumerable.Range(0, 3).Select(seed => NoiseFrame(layout, seed))];
        string path = _scratch.Write("in", Ser(frames));

        Convert(path, _scratch["out.ser"], chain: "median");

        Assert.Equal(layout, Inputs.FirstFrame(path).Layout);
        Assert.Equal(Ser(frames.Select(frame => Filtered(layout, frame))), _scratch.Read("out.ser"));

        byte[] Ser(IEnumerable<byte[]> all) =>
        [
            .. Header(color, byteOrder, layout.Format.BitDepth),
            .. all.SelectMany(frame => frame).Chunk(1 + byteOrder).SelectMany(Enumerable.Reverse),
            .. Timestamps,
        ];
    }

    [Fact]
    public void A_flag_of_0_is_little_endian_as_Siril_has_it()
    {
        ushort[] counts = [.. File.ReadAllBytes(Convert(TestData.Bundled("field/mono16.ser"), _scratch["out.raw"]))
            .Chunk(2).Select(pair => BitConverter.ToUInt16(pair))];

        Assert.Equal(4 * 80 * 60, counts.Length);
        Assert.All(counts, count => Assert.InRange(count, 2800, 3200));
    }

    [Theory]
    [InlineData("edgedenoise denoise in out.ser --frames 2 -f copy")]
    [InlineData("cat in | edgedenoise denoise - - --to ser --frames 2 -f copy | cat > out.ser")]
    public void Some_of_the_frames_get_their_own_count_and_timestamps(string line)
    {
        _scratch.Write("in", [.. Header(), .. Pixels, .. Timestamps]);

        Assert.Empty(_scratch.Shell(line).Succeeded().Error);

        Assert.Equal([.. Header(frames: 2), .. Pixels[..48], .. Timestamps[..16]], _scratch.Read("out.ser"));
    }

    [Fact]
    public void A_numbered_file_gets_its_own_frames_timestamp()
    {
        Convert(_scratch.Write("in", [.. Header(), .. Pixels, .. Timestamps]), _scratch["frame-%d.ser"]);

        Assert.Equal([.. Header(frames: 1), .. Pixels[24..48], .. Timestamps[8..16]], _scratch.Read("frame-2.ser"));
    }

    [Theory]
    [InlineData(48)]
    [InlineData(50)]
    public void A_cut_off_file_gives_a_sound_file_of_its_whole_frames(int present)
    {
        string path = _scratch.Write("in", [.. Header(), .. Pixels[..present]]);

        AssertRefused<InputException>(() => Convert(path, _scratch["out.ser"]), "cut off", "frame 3");

        Assert.Equal([.. Header(frames: 2), .. Pixels[..48]], _scratch.Read("out.ser"));
    }

    [Fact]
    public void A_count_that_a_crash_left_at_0_is_put_right()
    {
        Convert(_scratch.Write("in", [.. Header(frames: 0), .. Pixels]), _scratch["out.ser"]);

        Assert.Equal([.. Header(), .. Pixels], _scratch.Read("out.ser"));
    }

    [Fact]
    public void Counts_that_are_shifted_up_have_a_white_of_16_bits()
    {
        byte[] shifted =
            [.. Enumerable.Range(1, Width * Height).SelectMany(count => BitConverter.GetBytes((ushort)(count << 4)))];

        Assert.Equal(
            65535, Inputs.FirstFrame(_scratch.Write("in", [.. Header(depth: 12, frames: 1), .. shifted])).Layout.Format.MaxValue);
    }

    [Fact]
    public void Y4M_gets_its_rate_from_the_timestamps()
    {
        Convert(_scratch.Write("in", [.. Header(), .. Pixels, .. Timestamps]), _scratch["out.y4m"]);

        Assert.Equal(Y4m("W6 H4 F100:1 Ip Cmono", Pixels.Chunk(24)), _scratch.Read("out.y4m"));
    }

    [SkippableFact]
    public void Ffmpeg_reads_the_SER_that_we_make_of_other_input()
    {
        var layout = Layout(Width, Height, "SGBRG8");

        Convert(_scratch.Write("in", Pixels), _scratch["out.ser"], Settings(layout));

        Assert.Equal(Pixels, _scratch.Shell("ffmpeg -v error -i out.ser -c copy -f rawvideo -", "ffmpeg").Succeeded().Output);
        Assert.Contains("bayer_gbrg8", _scratch.Shell("ffprobe out.ser", "ffprobe").Error);
        Assert.Equal(HeaderBytes + Pixels.Length, _scratch.Read("out.ser").Length);
    }

    [Fact]
    public async Task Damage_is_read_or_refused()
    {
        byte[] valid = [.. Header(color: 8, depth: 12), .. Enumerable.Repeat((byte)9, 2 * Pixels.Length), .. Timestamps];

        await Fuzz.Binary(valid, Fuzz.Into(_scratch, "ser"), 14..42);
        await Fuzz.Binary(valid, Fuzz.Into(_scratch, "y4m"), rounds: 300);
    }
}
