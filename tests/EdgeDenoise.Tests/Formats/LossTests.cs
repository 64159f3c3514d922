using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using NetVips;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

/// <summary>One rule for every format: what the output cannot keep gets a warning, and in place a refusal.</summary>
public sealed class LossTests : IDisposable
{
    private static readonly Frame Picture = new(Layout(16, 8, "gray"), Noise(128));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>A Multi-Picture Format segment for the start of a JPEG that one more picture follows.</summary>
    public static byte[] PictureList(int firstLength, int secondLength)
    {
        const int Length = 66, TiffStart = 10;
        int[] entries = [0x30000, firstLength + Length, 0, 0, 0, secondLength, firstLength + Length - TiffStart, 0];
        return
        [
            0xff, 0xe2, 0, Length - 2, .. "MPF\0II*\0\b\0\0\0"u8, 1, 0, 0x02, 0xb0, 7, 0, 32, 0, 0, 0, 26, 0, 0, 0, 0, 0, 0, 0,
            .. entries.SelectMany(BitConverter.GetBytes),
        ];
    }

    [Theory]
    [InlineData("payload", "png", "thermal camera's temperatures")]
    [InlineData("dng", "tiff", "DNG's tags")]
    [InlineData("fits", "pgm", "FITS header")]
    [InlineData("float", "png", "precision")]
    [InlineData("ser", "y4m", "timestamps")]
    [InlineData("alpha", "jpeg", "alpha")]
    [InlineData("deep", "jpeg", "8 bits")]
    [InlineData("chunk", "tiff", "raWd chunk")]
    [InlineData("late text", "jpeg", "PNG's text")]
    [InlineData("late EXIF", "jpeg", "eXIf chunk")]
    [InlineData("animated", "png", "first")]
    [InlineData("maker note", "tiff", "maker note")]
    [InlineData("stack", "tiff", "data after the TIFF's picture")]
    [InlineData("cmyk", "jpeg", "CMYK")]
    [InlineData("junk", "pgm", "picture")]
    [InlineData("frame tags", "y4m", "X tags")]
    public void What_cannot_be_kept_gets_a_warning_and_in_place_a_refusal(string kind, string type, string what)
    {
        byte[] content = Make(kind);
        string path = _scratch.Write("in", content);

        string warning = Cli.Run("denoise", path, _scratch["out"], "--to", type, "-f", "copy").Succeeded().Error;

        Assert.Matches($"warning: .*{what}", warning);
        AssertRefused<UsageException>(() => Convert(path, path, type: FormatTable.TypeCalled(type)), "would lose", what);
        Assert.Equal(content, _scratch.Read("in"));
        Assert.DoesNotContain(_scratch.Names, name => name.StartsWith('.'));
    }

    [Fact]
    public void A_JPEG_keeps_a_thermal_cameras_segment_and_raspistills_trailer()
    {
        byte[] before = Make("payload");
        string path = _scratch.Write("a.jpg", before);

        Assert.Empty(Cli.Run("denoise", path, path, "-f", "median").Succeeded().Error);

        // The JFIF and FLIR segments, and what follows the end of the picture.
        byte[] after = _scratch.Read("a.jpg");
        int head = 2 + 18 + 10252, tail = before.Length - 20962;
        Assert.Equal(before[..head], after[..head]);
        Assert.Equal([0xff, 0xd9, .. before[^tail..]], after[^(tail + 2)..]);
        Assert.NotEqual(Channels(TestData.Bundled("field/payload.jpg"))[0], Channels(path)[0]);
    }

    [SkippableFact]
    public void A_phones_second_picture_is_no_frame_and_is_still_found()
    {
        byte[] jpeg = Encoded("a.jpg");
        string path = _scratch.Write("a.jpg", [.. jpeg[..2], .. PictureList(jpeg.Length, jpeg.Length), .. jpeg[2..], .. jpeg]);

        Convert(path, path, chain: "mean");

        Assert.NotEqual((2 * jpeg.Length) + 66, _scratch.Read("a.jpg").Length);
        Assert.Equal(jpeg, _scratch.Shell("exiftool -b -MPImage2 a.jpg", "exiftool").Succeeded().Output);
    }

    [Theory]
    [InlineData("chunk", "png", "raWdtemperatures")]
    [InlineData("chunk", "png", "trailer")]
    [InlineData("Latin-1 text", "png", "tEXtPlace\0G\u00f6ttingen")]
    [InlineData("late text", "png", "tEXtExposure\06 s")]
    [InlineData("late EXIF", "png", "eXIfII*")]
    [InlineData("tag", "tiff", "map coordinates")]
    [InlineData("comment", "pgm", "# exposure 6 s\n")]
    public void A_file_keeps_in_place_what_only_its_own_type_can(string kind, string type, string content)
    {
        string path = _scratch.Write($"a.{type}", Make(kind));

        Convert(path, path, chain: "median");

        Assert.True(_scratch.Read($"a.{type}").AsSpan().IndexOf(Bytes(content)) > 0);
        Assert.Equal(Filtered(Picture.Layout, Picture.Bytes), Inputs.FirstFrame(path).Bytes);
    }

    [SkippableTheory]
    [InlineData("a.png", "", "jpg")]
    [InlineData("a.jpg", "", "tif")]
    [InlineData("a.tif", "", "jpg")]
    [InlineData("a.tif", "-define tiff:endian=msb", "png")]
    public void Captions_are_kept_once_in_their_own_type_and_get_a_warning_in_another(string name, string options, string other)
    {
        string tags = "-IPTC:Caption-Abstract='Dusk on the river' -XMP:Title=Dusk -ExifIFD:ISO=800";
        _scratch.Shell($"convert -size 8x8 xc:red {options} {name} && exiftool {tags} {name}", "convert", "exiftool").Succeeded();

        Assert.Empty(Cli.Run("denoise", _scratch[name], _scratch[name], "-f", "copy").Succeeded().Error);
        var converted = Cli.Run("denoise", _scratch[name], _scratch[$"b.{other}"], "-f", "copy").Succeeded();

        const string Read = "exiftool -a -s3 -Caption-Abstract -Title -ISO -Warning";
        Assert.Equal("Dusk on the river\nDusk\n800\n", _scratch.Shell($"{Read} {name}").Text);
        Assert.Equal("Dusk\n800\n", _scratch.Shell($"{Read} b.{other}").Text);
        Assert.Matches("cannot keep the (IPTC caption|PNG's text)", converted.Error);
    }

    [Theory]
    [InlineData("chunk", "png")]
    [InlineData("tag", "tiff")]
    public Task Damage_to_what_is_kept_is_read_or_refused(string kind, string type) =>
        Fuzz.Binary(Make(kind), Fuzz.Into(_scratch, type), rounds: 200);

    // With the CRC-32 that a gzip stream ends in.
    private static byte[] Chunk(string nameAndData)
    {
        using var packed = new MemoryStream();
        using (var packer = new System.IO.Compression.GZipStream(packed, System.IO.Compression.CompressionLevel.Fastest))
        {
            packer.Write(Bytes(nameAndData));
        }

        return [0, 0, 0, (byte)(nameAndData.Length - 4), .. Bytes(nameAndData), .. Enumerable.Reverse(packed.ToArray()[^8..^4])];
    }

    private static byte[] OfVips(int bands, Func<Image, byte[]> save)
    {
        Vips.Start();
        using var black = Image.Black(8, 8, bands);
        return save(black);
    }

    private byte[] Encoded(string name)
    {
        Picture.Save(_scratch[name]);
        return _scratch.Read(name);
    }

    private byte[] WithChunk(string chunk) => Encoded("a.png") is var png ? [.. png[..33], .. Chunk(chunk), .. png[33..]] : [];

    private byte[] WithLast(string chunk) => Encoded("a.png") is var png ? [.. png[..^12], .. Chunk(chunk), .. png[^12..]] : [];

    private byte[] Make(string kind) => kind switch
    {
        "payload" => File.ReadAllBytes(TestData.Bundled("field/payload.jpg")),
        "dng" => new TestDng().Write(new TestDng().Random()),
        "fits" => FitsTests.Hdu("SIMPLE=T BITPIX=8 NAXIS=2 NAXIS1=16 NAXIS2=8", Picture.Bytes),
        "float" => OfVips(1, black => black.Linear([1], [0.3]).TiffsaveBuffer()),
        "ser" => [.. SerTests.Header(), .. Noise(72)],
        "alpha" => [.. Bytes("P7\nWIDTH 4\nHEIGHT 8\nDEPTH 4\nMAXVAL 255\nENDHDR\n"), .. Picture.Bytes],
        "deep" => [.. Bytes("P5 8 8 65535\n"), .. Picture.Bytes],
        "chunk" => [.. WithChunk("raWdtemperatures"), .. "trailer"u8],
        "Latin-1 text" => WithChunk("tEXtPlace\0G\u00f6ttingen"),
        "late text" => WithLast("tEXtExposure\06 s"),
        "late EXIF" => WithLast("eXIfII*\0\b\0\0\0\0\0\0\0\0\0"),
        "animated" => WithChunk("acTL\0\0\0\u0002\0\0\0\0"),
        "tag" => TiffDirectory.WithFirst(Encoded("a.tiff"), _ => [new(34737, 2, Bytes("map coordinates\0"))]),
        "maker note" => TiffDirectory.WithFirst(
            Encoded("a.tiff"), writer => [TiffTag.OfLongs(34665, TiffDirectory.Append(writer, [new(37500, 7, Noise(20))]))]),
        "stack" => [.. Encoded("a.tiff"), .. Picture.Bytes],
        "cmyk" => OfVips(4, black => black.Copy(interpretation: Enums.Interpretation.Cmyk).JpegsaveBuffer()),
        "junk" => [.. Pgm(16, 8, Picture.Bytes), .. "notes"u8],
        "comment" => [.. Bytes("P5\n# exposure 6 s\n16 8\n255\n"), .. Picture.Bytes],
        _ => Bytes("YUV4MPEG2 W1 H1 Cmono\nFRAME\nAFRAME XTIME=2\nB"),
    };
}
