using System.Runtime.InteropServices;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;
using NetVips;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

/// <summary>BMP, WebP, and TIFF of 12 bits or floating point.</summary>
public sealed class OtherStillTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public OtherStillTests() => new Frame(Layout(13, 7, "rgba"), Noise(13 * 7 * 4)).Save(_scratch["in.png"]);

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("rgba", "bmp:a")]
    [InlineData("rgb24", "-alpha off bmp3:a")]
    [InlineData("rgb24", "-alpha off bmp2:a")]
    [InlineData("rgb24", "-alpha off -colors 40 -type palette -compress none bmp3:a")]
    [InlineData("rgb24", "-alpha off -colors 40 -type palette -compress rle bmp3:a")]
    [InlineData("rgb24", "-alpha off -colors 9 -type palette -compress none bmp3:a")]
    [InlineData("gray", "-alpha off -colorspace gray -type palette -compress rle bmp3:a")]
    [InlineData("gray", "-alpha off -monochrome bmp3:a")]
    [InlineData("rgba", "-define webp:lossless=true -define webp:exact=true webp:a")]
    [InlineData("rgb24", "-alpha off -quality 80 webp:a")]
    public void BMP_and_WebP_have_the_pixels_that_ImageMagick_sees(string format, string options)
    {
        _scratch.Shell($"convert in.png {options}", "convert").Succeeded();

        var frame = Inputs.FirstFrame(_scratch["a"]);

        string raw = format switch { "rgba" => "rgba", "gray" => "gray", _ => "rgb" };
        Assert.Equal(format, frame.Layout.Format.Name);
        Assert.Equal(_scratch.Shell($"convert {options.Split(' ')[^1]} -depth 8 {raw}:-").Output, frame.Bytes);
    }

    [Fact]
    public void Runs_of_4_bits_and_rows_from_the_top_are_read()
    {
        byte[] palette = [.. Enumerable.Range(0, 4).SelectMany(index => Enumerable.Repeat((byte)(10 * index), 4))];
        byte[] runs = Bmp(height: 2, bits: 4, method: 2, palette, [5, 0x12, 0, 0, 0, 2, 1, 0, 0, 3, 0x32, 0x10, 0, 1]);
        byte[] masked = Bmp(
            height: -1, bits: 16, method: 3, [0, 0xf8, 0, 0, 0xe0, 7, 0, 0, 0x1f, 0, 0, 0], [0, 0xf8, 0xe0, 7, .. new byte[8]]);

        Assert.Equal([0, 30, 20, 10, 0, 10, 20, 10, 20, 10], Inputs.FirstFrame(_scratch.Write("a", runs)).Bytes);
        Assert.Equal([255, 0, 0, 0, 255, 0], Inputs.FirstFrame(_scratch.Write("a", masked)).Bytes[..6]);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(4, 2)]
    [InlineData(8, 0)]
    [InlineData(32, 3)]
    public Task A_damaged_BMP_is_read_or_refused(int bits, int method) => Fuzz.Binary(
        Bmp(2, bits, method, [0, 0, 0xff, 0, 0, 0xff, 0, 0, 0xff, 0, 0, 0],
            [2, 1, 0, 3, 1, 2, 1, 0, 0, 0, 5, 2, 0, 1, .. new byte[26]]),
        Fuzz.Into(_scratch, "pam"),
        rounds: 400);

    [SkippableTheory]
    [InlineData("-colorspace gray -depth 12 -compress none", 4095)]
    [InlineData("-colorspace gray -depth 10 -compress lzw -define tiff:predictor=1 -define tiff:endian=msb", 1023)]
    [InlineData("-depth 14 -compress zip -define tiff:predictor=1", 16383)]
    public async Task A_packed_TIFF_keeps_its_counts_and_its_depth(string options, int white)
    {
        _scratch.Shell($"convert in.png -alpha off -depth 16 -blur 0x1 {options} a.tiff", "convert").Succeeded();
        string raw = options.Contains("gray") ? "gray" : "rgb";
        byte[] scaled = _scratch.Shell($"convert a.tiff -depth 16 -endian LSB {raw}:-").Output;

        Convert(_scratch["a.tiff"], _scratch["b.tiff"]);

        Assert.Equal(
            MemoryMarshal.Cast<byte, ushort>(scaled).ToArray().Select(value => (ushort)Math.Round(value * (white / 65535.0))),
            MemoryMarshal.Cast<byte, ushort>(Inputs.FirstFrame(Convert(_scratch["a.tiff"], _scratch["b.png"])).Bytes).ToArray());
        Assert.Equal(scaled, _scratch.Shell($"convert b.tiff -depth 16 -endian LSB {raw}:-").Output);
        await Fuzz.Binary(_scratch.Read("a.tiff"), Fuzz.Into(_scratch, "pam"), rounds: 150);
    }

    [Theory]
    [InlineData(Enums.BandFormat.Float, 1)]
    [InlineData(Enums.BandFormat.Float, 3)]
    [InlineData(Enums.BandFormat.Short, 1)]
    public void A_deep_TIFF_keeps_its_type_and_gets_only_the_correction(Enums.BandFormat type, int bands)
    {
        Vips.Start();
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 32 * 32 * bands).Select(_ => -300 + (100 * random.NextDouble()))];
        using var before = Image.NewFromMemoryCopy<double>(values, 32, 32, bands, Enums.BandFormat.Double).Cast(type)
            .Copy(interpretation: bands == 1 ? Enums.Interpretation.Bw : Enums.Interpretation.Scrgb);
        string path = _scratch.Write("a.tiff", before.TiffsaveBuffer());

        using var copy = Image.Tiffload(Convert(path, _scratch["copy.tiff"]));
        using var clean = Image.Tiffload(Convert(path, _scratch["clean.tiff"], chain: "mean"));

        Assert.Equal(before.RawsaveBuffer(), copy.RawsaveBuffer());
        Assert.Equal(type, clean.Format);
        Assert.InRange((clean - before.Conv(Image.NewFromArray(new double[,] { { 1, 1, 1 }, { 1, 1, 1 }, { 1, 1, 1 } }, scale: 9),
            Enums.Precision.Float)).Crop(1, 1, 30, 30).Abs().Max(), 0, type == Enums.BandFormat.Short ? 0.6 : 0.01);
    }

    [Fact]
    public void Doubles_go_from_FITS_to_TIFF_and_back_bit_for_bit()
    {
        byte[] data = [.. Enumerable.Range(1, 12).SelectMany(i => Enumerable.Reverse(BitConverter.GetBytes(Math.PI / i)))];
        string path = _scratch.Write("in", FitsTests.Hdu("SIMPLE=T BITPIX=-64 NAXIS=2 NAXIS1=4 NAXIS2=3", data));

        Convert(Convert(Convert(path, _scratch["a.tiff"]), _scratch["b.tiff"]), _scratch["back.fits"]);

        Assert.Equal(data, _scratch.Read("back.fits")[2880..2976]);
    }

    private static byte[] Bmp(int height, int bits, int method, byte[] palette, byte[] pixels) =>
    [
        .. "BM"u8,
        .. ((int[])[0, 0, 54 + palette.Length, 40, 5, height, (bits << 16) | 1, method, 0, 0, 0, 0, 0])
            .SelectMany(BitConverter.GetBytes),
        .. palette,
        .. pixels,
    ];
}
