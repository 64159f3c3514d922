using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

/// <summary>The program measures itself for --stats, so these figures cover every thread from the read to the write.</summary>
public sealed class MemoryTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("yuv420p", "y4m", "denoise")]
    [InlineData("nv12", "y4m", "denoise", "-f", "median")]
    [InlineData("yuyv422", "y4m", "denoise", "-f", "wiener")]
    [InlineData("yuv420p", "pnm", "denoise", "-f", "copy")]
    [InlineData("SBGGR10_CSI2P", "raw", "denoise")]
    [InlineData("R12_CSI2P", "y4m", "denoise", "-f", "median")]
    [InlineData("bgra64le", "pnm", "denoise", "-f", "mean")]
    [InlineData("rgb24", "y4m", "detect")]
    public void A_headerless_pipe_allocates_nothing_after_its_first_frame(string format, string type, params string[] command)
    {
        var layout = Layout(640, 128, format, stride: 5120);
        byte[] frames = [.. Enumerable.Range(0, 12).SelectMany(seed => Padded(layout, NoiseFrame(layout, seed)))];

        AssertNoAllocation(frames, [.. command, "-", "-", "--to", type, .. Describe(layout)]);
    }

    [Theory]
    [InlineData("YUV4MPEG2 W64 H64 It Cmono\n", "FRAME Xa=1\n", "out.y4m")]
    [InlineData("", "P5 64 32 65535\n", "out.pgm")]
    [InlineData("", "P7\nWIDTH 32\nHEIGHT 32\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n", "out.raw")]
    public void A_file_allocates_nothing_after_its_first_frame(string header, string frameHeader, string output)
    {
        byte[] video =
            [.. Bytes(header), .. Enumerable.Range(0, 12).SelectMany(seed => Bytes(frameHeader).Concat(Noise(4096, seed)))];

        AssertNoAllocation([], ["denoise", _scratch.Write("in", video), _scratch[output]]);
    }

    [SkippableTheory]
    [InlineData(1920, 1080, "yuv420p", 20)]
    [InlineData(4056, 3040, "SBGGR12_CSI2P", 26)]
    [InlineData(4608, 2592, "SRGGB16", 26)]
    public void The_native_program_stays_small_however_tall_the_frame(int width, int height, string format, int megabytes)
    {
        // The kernel counts pages in batches, so the peak that it records is now and then too low.
        long ordinary =
            Enumerable.Range(0, 3).Max(_ => PeakResidentBytes(Layout(width, height, format), frames: 1, "-f", "auto"));
        long tall = PeakResidentBytes(Layout(width, 10 * height, format), frames: 1, "-f", "auto");

        // From run to run the kernel maps a few more or fewer pages of the C library.
        Assert.InRange(ordinary, 1, megabytes * 1_000_000);
        Assert.InRange(tall, 1, ordinary + 500_000);
    }

    [SkippableFact]
    public void The_default_for_1080p_video_from_a_pipe_takes_28_MB_at_most() =>
        Assert.InRange(PeakResidentBytes(Layout(1920, 1080, "yuv420p"), frames: 5), 1, 28_000_000);

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Video_does_not_load_libvips(bool native)
    {
        using var program = new RunningProgram(native ? Tools.NativeX64() : Cli.Program, ["denoise", "-", _scratch["out.y4m"]]);
        program.Input.Write(Y4m("W8 H8 Cmono", Noise(64)));
        Cli.WaitUntil(() => File.Exists(_scratch["out.y4m"]), "the first frame is written");

        string mapped = File.ReadAllText($"/proc/{program.Id}/maps");

        Assert.Contains("libc.so", mapped, StringComparison.Ordinal);
        Assert.DoesNotContain("libvips", mapped, StringComparison.Ordinal);
    }

    private long PeakResidentBytes(Denoise.FixedPoint.FrameLayout layout, int frames, params string[] more)
    {
        // The defaults, as on a Pi's four cores.
        const string Line = "cat /dev/urandom | DOTNET_PROCESSOR_COUNT=4 \"$0\" denoise - - \"$@\" | cat > /dev/null";
        string[] options = ["--stats", _scratch["stats.json"], "--frames", $"{frames}", .. more, .. Describe(layout)];
        Cli.RunTool("/bin/sh", ["-c", Line, Tools.NativeX64(), .. options]).Succeeded();
        var stats = Json(_scratch.Read("stats.json"));
        Assert.Equal(frames, stats.GetProperty("frames").GetInt32());
        return stats.GetProperty("peakResidentBytes").GetInt64();
    }

    private void AssertNoAllocation(byte[] input, string[] arguments)
    {
        Cli.Pipe(input, [.. arguments, "--threads", "3", "--stats", _scratch["stats.json"]]).Succeeded();

        var stats = Json(_scratch.Read("stats.json"));
        Assert.Equal(12, stats.GetProperty("frames").GetInt32());
        Assert.Equal(0, stats.GetProperty("allocatedBytesAfterFirstFrame").GetInt32());
    }
}
