using System.Runtime.InteropServices;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Formats.OtherPrograms;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class DngTests : IDisposable
{
    private static readonly Dictionary<string, TestDng> Kinds = new()
    {
        ["8 bits"] = new(Bits: 8),
        ["10 bits packed"] = new(Bits: 10) { IsLikePicamera2 = true },
        ["14 bits packed, rows of broken bytes"] = new(Width: 46, Bits: 14),
        ["16 bits in strips"] = new(Bits: 16) { StripRows = 5 },
        ["16 bits big-endian"] = new(Bits: 16) { IsBigEndian = true },
        ["mono"] = new(Bits: 16) { IsMono = true },
        ["tiles"] = new() { Tile = (32, 16) },
        ["tiles in reverse"] = new(Bits: 16) { Tile = (32, 16), IsReversed = true },
        ["picamera2 compressed"] = new() { Predictor = 6, IsLikePicamera2 = true },
        ["picamera2 compressed at 16 bits"] = new(Bits: 16) { Predictor = 1, IsLikePicamera2 = true },
        ["compressed tiles"] = new(Bits: 16) { Tile = (32, 16), Predictor = 1 },
        ["compressed tiles, big-endian"] =
            new(Bits: 14) { Tile = (16, 16), Predictor = 7, IsBigEndian = true, IsReversed = true },
        ["predictor 2"] = new() { Predictor = 2 },
        ["predictor 3"] = new() { Predictor = 3 },
        ["predictor 4"] = new() { Predictor = 4 },
        ["predictor 5"] = new() { Predictor = 5 },
    };

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Names => [.. Kinds.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_kind_is_read_copied_and_filtered_by_its_own_mosaic(string kind)
    {
        var dng = Kinds[kind];
        ushort[] samples = dng.Random();
        string path = _scratch.Write("in.dng", dng.Write(samples));

        string copy = Convert(path, _scratch["copy.dng"]), clean = Convert(path, _scratch["clean.dng"], chain: "median");

        Assert.Equal(samples, Counts(path));
        Assert.Equal(samples, Counts(copy));
        Assert.Equal(Median(dng, samples), Counts(clean));
        Assert.True(dng.Predictor > 0 || _scratch.Read("in.dng").SequenceEqual(_scratch.Read("copy.dng")));
    }

    // dcraw reads no uncompressed tiles, and not picamera2's bits after the longest difference.
    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void Dcraw_reads_what_we_write(string kind)
    {
        var dng = Kinds[kind];
        ushort[] samples = dng.Random();
        string path = _scratch.Write("in.dng", dng.Write(samples));

        string clean = Convert(path, _scratch["clean.dng"], chain: "median");

        if (dng is { Tile: not null, Predictor: 0 })
        {
            Assert.Equal(dng.Write(Median(dng, samples)), _scratch.Read("clean.dng"));
            return;
        }

        Assert.Equal(Median(dng, samples), Dcraw(clean));
        Assert.True(dng is { IsLikePicamera2: true, Bits: 16 } || samples.SequenceEqual(Dcraw(path)));
    }

    [SkippableTheory]
    [InlineData("rpicam-still-imx296.dng")]
    [InlineData("picamera2-imx296-packed10.dng")]
    public void A_Pis_DNG_keeps_every_tag_and_opens_as_before(string name)
    {
        string path = TestData.External($"formats/dng/{name}");
        ushort[] samples = Dcraw(path);

        string copy = Convert(path, _scratch["copy.dng"]), clean = Convert(path, _scratch["clean.dng"], chain: "median");

        Assert.Equal("1456x1088 SBGGR10", $"{Inputs.FirstFrame(path).Layout}");
        Assert.True(File.ReadAllBytes(path).SequenceEqual(File.ReadAllBytes(copy)));
        Assert.True(Median(new(1456, 1088), samples).SequenceEqual(Dcraw(clean)));
        Assert.Equal(Exiftool(path), Exiftool(clean));
    }

    [SkippableFact]
    public void A_compressed_DNG_keeps_its_tags_but_for_the_checksums_and_does_not_grow()
    {
        var dng = Kinds["compressed tiles"] with { Tags = [(51111, 1, new long[16]), (50740, 1, [.. "private data"])] };
        string path = _scratch.Write("in.dng", dng.Write(dng.Random()));

        string clean = Convert(path, _scratch["clean.dng"], chain: "median");

        Assert.Contains(Exiftool(path), line => line.Contains("NewRawImageDigest"));
        Assert.Equal(Tags(path).Where(line => !line.Contains("Digest")), Tags(clean));
        Assert.InRange(new FileInfo(clean).Length, 1, new FileInfo(path).Length);

        static IEnumerable<string> Tags(string path) =>
            Exiftool(path).Where(line => !line.Contains("TileOffsets") && !line.Contains("TileByteCounts"));
    }

    [Fact]
    public void Tiles_that_outgrow_their_room_go_to_the_end()
    {
        var dng = Kinds["compressed tiles"];
        string path = _scratch.Write("in.dng", dng.Write(new ushort[dng.Width * dng.Height]));
        using (var source = Inputs.Open(path, new()))
        {
            new Frame(source.Layout, MemoryMarshal.AsBytes(dng.Random().AsSpan()).ToArray())
                .Save(_scratch["out.dng"], source.Info);
        }

        Assert.Equal(dng.Random(), Counts(_scratch["out.dng"]));
    }

    [Theory]
    [InlineData(3000, 2999, 3000)]
    [InlineData(3000, 3001, 4095)]
    [InlineData(4095, 4096, 8191)]
    public void White_is_the_files_own_unless_samples_pass_it(int stated, int brightest, int white)
    {
        var dng = new TestDng(Bits: 16) { Tags = [(50717, 4, [stated])] };
        ushort[] samples = [.. new ushort[(dng.Width * dng.Height) - 1], (ushort)brightest];

        Assert.Equal(white, Inputs.FirstFrame(_scratch.Write("in.dng", dng.Write(samples))).Layout.Format.MaxValue);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2048)]
    public void Noise_and_hot_pixels_go_at_any_black_level_and_black_stays_where_it_was(int blackAbove256)
    {
        int black = 256 + blackAbove256;
        var dng = new TestDng(160, 120, 14) { Tags = [(50714, 3, [black])] };
        var random = new Random(1);
        ushort[] dark = [.. dng.Random().Select(_ => (ushort)(black + Enumerable.Range(0, 12).Sum(_ => random.Next(-30, 31))))];
        ushort[] hot = [.. dark.Select((count, i) => (ushort)(count + (i % 997 == 500 ? 2000 : 0)))];

        ushort[] clean = Counts(Convert(_scratch.Write("in.dng", dng.Write(hot)), _scratch["out.dng"], chain: "auto"));

        Assert.InRange(clean.Average(count => count - black), -2, 2);
        Assert.InRange(Deviation(clean), 0, Deviation(dark) / 3);

        double Deviation(ushort[] counts) => Math.Sqrt(counts.Average(count => Math.Pow(count - black, 2)));
    }

    [Fact]
    public void The_mosaic_starts_at_the_active_area()
    {
        var dng = new TestDng { Tags = [(50829, 4, [1, 2, 35, 46])] };

        Assert.Equal("BGGR", Inputs.FirstFrame(_scratch.Write("in.dng", dng.Write(dng.Random()))).Layout.Format.BayerOrder);
    }

    [Theory]
    [InlineData(259, "lossy JPEG", 34892)]
    [InlineData(259, "Deflate", 8)]
    [InlineData(259, "JPEG XL", 52546)]
    [InlineData(339, "floating-point", 3)]
    [InlineData(277, "demosaiced", 3)]
    [InlineData(258, "32-bit", 32)]
    [InlineData(33421, "X-Trans", 6, 6)]
    [InlineData(33421, "not a 2×2 Bayer", 4, 4)]
    [InlineData(254, "no raw image", 1)]
    [InlineData(257, "cut off", 20000)]
    public void Other_kinds_are_refused_by_name(int tag, string name, params int[] values)
    {
        var dng = new TestDng { Tags = [(tag, 3, [.. values]), (278, 4, [30000])] };

        AssertRefused<InputException>(() => Inputs.FirstFrame(_scratch.Write("in.dng", dng.Write(dng.Random()))), name);
    }

    [Fact]
    public void A_DNG_goes_through_pipes_and_comes_only_from_a_DNG()
    {
        byte[] dng = new TestDng().Write(new TestDng().Random());

        Assert.Equal(dng, Cli.Pipe(dng, "denoise", "-", "-", "--to", "dng", "-f", "copy").Succeeded().Output);
        AssertRefused<UsageException>(
            () => Convert(TestData.Bundled("golden/input.pgm"), _scratch["out.dng"]), "only from a DNG");
    }

    [Theory]
    [InlineData("tiles")]
    [InlineData("compressed tiles")]
    [InlineData("picamera2 compressed")]
    public async Task Damage_is_read_or_refused(string kind)
    {
        var dng = Kinds[kind] with { Width = 34, Height = 2, Tile = Kinds[kind].Tile is null ? null : (32, 2) };

        await Fuzz.Binary(dng.Write(dng.Random()), Fuzz.Into(_scratch, "dng"));
    }

    private static ushort[] Counts(string path) => Inputs.FirstFrame(path) is var frame && frame.Layout.Format.SampleBytes == 1
        ? [.. frame.Bytes]
        : MemoryMarshal.Cast<byte, ushort>(frame.Bytes).ToArray();

    private static ushort[] Median(TestDng dng, ushort[] samples) => MemoryMarshal.Cast<byte, ushort>(Filtered(
        Layout(dng.Width, dng.Height, dng.IsMono ? "gray16le" : "SGRBG16"),
        MemoryMarshal.AsBytes(samples.AsSpan()).ToArray())).ToArray();
}
