using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using NetVips;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class StillTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("png")]
    [InlineData("jpeg")]
    [InlineData("tiff")]
    [InlineData("pnm")]
    public void Other_writers_files_keep_the_pixels_that_ImageMagick_sees(string folder)
    {
        string[] files = [.. Directory.GetFiles(TestData.External($"formats/{folder}")).Where(file => !file.Contains("12bit"))];

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            string copy = Convert(file, _scratch[folder == "pnm" ? "out.pnm" : "out.png"]);

            // Inks are multiplied out to RGB, which leaves each program to round.
            bool inks = file.Contains("cmyk");
            int tolerance = inks ? 257 : 0;
            Assert.Equal(Decode(file, inks), Decode(copy, inks: false), (left, right) => Math.Abs(left - right) <= tolerance);
        });
    }

    [SkippableFact]
    public void Every_invalid_PNG_is_refused()
    {
        string[] files = Directory.GetFiles(TestData.External("formats/png/invalid"));

        Assert.Equal(14, files.Length);
        Assert.All(files, file => AssertRefused<InputException>(() => Inputs.FirstFrame(file), file));
    }

    [Theory]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("a.tiff")]
    public void A_cut_off_still_is_refused_and_not_filled_in(string name)
    {
        new Frame(Layout(64, 64, "rgb24"), Noise(64 * 64 * 3)).Save(_scratch[name]);
        byte[] whole = _scratch.Read(name);

        var result = Cli.Pipe(whole[..(whole.Length * 3 / 4)], "denoise", "-", "-").Failed(1, "damaged");

        Assert.Single(result.Error.TrimEnd().Split('\n'));
    }

    [Theory]
    [InlineData("jpg")]
    [InlineData("png")]
    [InlineData("tiff")]
    [InlineData("tiff", "tiff")]
    [InlineData("tiff", "png", "tiff", "jpg")]
    public void EXIF_orientation_and_profile_survive(params string[] route)
    {
        Vips.Start();
        using var black = Image.Black(6, 4, bands: 3);
        using var tagged = black.Copy(interpretation: Enums.Interpretation.Srgb).Mutate(image =>
        {
            image.Set(GValue.GIntType, "orientation", 6);
            image.Set(GValue.GStrType, "exif-ifd0-Model", "imx477");
            image.Set(GValue.GStrType, "exif-ifd2-ExposureTime", "6/1");
            image.Set(GValue.GStrType, "exif-ifd3-GPSAltitude", "120/1");
        });
        string path = _scratch.Write("in.jpg", tagged.JpegsaveBuffer(profile: "p3"));
        using var before = Image.NewFromFile(path);

        foreach (string extension in route)
        {
            path = Convert(path, $"{path}.{extension}", chain: "median");
        }

        // Only through JPEG or PNG does libvips show EXIF.
        using var after = Image.NewFromFile(route[^1] == "tiff" ? Convert(path, $"{path}.jpg") : path);
        Assert.Equal((6, 4, 6), (after.Width, after.Height, (int)after.Get("orientation")));
        Assert.All(
            ["icc-profile-data", "exif-ifd0-Model", "exif-ifd2-ExposureTime", "exif-ifd3-GPSAltitude"],
            field => Assert.Equal(before.Get(field), after.Get(field)));
    }

    [SkippableFact]
    public void Another_reader_sees_the_pixels_of_a_TIFF_of_many_strips()
    {
        var frame = new Frame(Layout(301, 203, "rgba64le"), Noise(301 * 203 * 8));

        frame.Save(_scratch["out.tiff"]);

        Assert.Equal(frame.Bytes, Decode(_scratch["out.tiff"], inks: false).SelectMany(BitConverter.GetBytes));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("tiff")]
    public void A_still_goes_through_pipes_and_a_full_disk_is_reported(string type)
    {
        byte[] picture = Pgm(400, 300, Noise(400 * 300));

        byte[] encoded = Cli.Pipe(picture, "denoise", "-", "-", "--to", type, "-f", "copy").Succeeded().Output;

        Assert.Equal(picture, Cli.Pipe(encoded, "denoise", "-", "-", "-f", "copy").Succeeded().Output);
        Cli.Pipe(picture, "denoise", "-", "/dev/full", "--to", type, "-f", "copy").Failed(1, "the disk is full");
    }

    [SkippableFact]
    public void Another_reader_finds_a_real_cameras_EXIF_in_our_TIFF()
    {
        string original = TestData.External("real/imx477_6s_night.jpg");

        string tiff = Convert(original, _scratch["out.tiff"]);

        string model = Identify("%[exif:Model]", original);
        Assert.NotEmpty(model);
        Assert.Equal(model, Identify("%[tiff:model]", tiff));
        Assert.InRange(double.Parse(Identify("%[exif:ExposureTime]", tiff), provider: null), 5.5, 6.5);

        static string Identify(string format, string path) =>
            Cli.RunTool(Tools.Require("identify"), ["-format", format, path]).Text;
    }

    [Theory]
    [InlineData("GIF89a....", "GIF", "convert")]
    [InlineData("II*\0\u0010\0\0\0CR\u0002\0", "raw file", "dcraw")]
    [InlineData("\u00ef\u00bb\u00bfP2 1 1 9 1", "byte-order mark", "ASCII")]
    [InlineData("hello", "not PNG", "--size")]
    public void A_foreign_file_is_named_by_its_content_with_a_way_to_convert_it(string content, string what, string fix) =>
        AssertRefused<InputException>(() => Inputs.FirstFrame(_scratch.Write("picture.png", Bytes(content))), what, fix);

    [Theory]
    [InlineData(50706, 0x0401, "DNG")]
    [InlineData(262, 32803, "raw file")]
    [InlineData(258, 24, "24-bit")]
    public void A_TIFF_that_would_be_misread_is_refused_by_name(ushort tag, int value, string what)
    {
        new Frame(Layout(4, 4, "gray")).Save(_scratch["a.tiff"]);
        _scratch.Write("a.tiff", TiffDirectory.WithFirst(_scratch.Read("a.tiff"), _ => [TiffTag.OfLongs(tag, value)]));

        AssertRefused<InputException>(() => Inputs.FirstFrame(_scratch["a.tiff"]), what);
    }

    [Fact]
    public void A_TIFF_of_several_pages_is_never_replaced_by_its_first()
    {
        Vips.Start();
        using var black = Image.Black(4, 8);
        string path = _scratch.Write("a.tiff", black.TiffsaveBuffer(pageHeight: 4));

        Cli.Run("denoise", path, path).Failed(2, "2 pages", "another name");
    }

    [Fact]
    public void A_JPEG_that_promises_more_than_it_can_hold_is_refused_before_decoding()
    {
        Vips.Start();
        using var black = Image.Black(2000, 2000);
        byte[] jpeg = black.JpegsaveBuffer(interlace: true);
        Assert.Equal(2000, Inputs.FirstFrame(_scratch.Write("flat.jpg", jpeg)).Layout.Width);

        // After the marker come a length, the depth, and then height and width.
        jpeg.AsSpan(jpeg.AsSpan().IndexOf((byte[])[0xff, 0xc2]) + 5, 4).Fill(0x50);

        AssertRefused<InputException>(() => Inputs.FirstFrame(_scratch.Write("huge.jpg", jpeg)), "cannot hold", "20560x20560");
    }

    // Stored values, as 16-bit RGBA: a gamma that a file declares is not applied.
    private static ushort[] Decode(string path, bool inks)
    {
        string[] arguments =
            [path, .. inks ? ["-colorspace"] : (string[])["-set", "colorspace"], "sRGB", "-depth", "16", "rgba:-"];
        byte[] bytes = Cli.RunTool(Tools.Require("convert"), ["-endian", "LSB", .. arguments]).Succeeded().Output;
        return [.. bytes.Chunk(2).Select(pair => BitConverter.ToUInt16(pair))];
    }
}
