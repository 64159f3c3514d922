using System.Buffers.Binary;
using System.IO.Compression;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class FitsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>One HDU. The cards are written as KEY=VALUE, parted by spaces.</summary>
    public static byte[] Hdu(string cards, byte[] data)
    {
        string header = string.Concat(cards.Split(' ').Select(card => card.Split('='))
            .Select(card => $"{card[0],-8}= {card[1],20}".PadRight(80))) + "END";
        return [.. Bytes(header.PadRight(2880)), .. data, .. new byte[(2880 - (data.Length % 2880)) % 2880]];
    }

    [SkippableFact]
    public void Astropys_files_of_every_type_keep_all_but_their_noise()
    {
        _scratch.Astropy("""
            os.mkdir('in')
            noise = np.random.default_rng(1).normal(size=(3, 64, 80))
            def save(name, data, **scaling):
                image = fits.PrimaryHDU(data)
                image.header['OBJECT'] = 'M67'
                if scaling:
                    image.scale('int16', **scaling)
                table = fits.BinTableHDU.from_columns([fits.Column('x', 'J', array=[1, 2, 3])])
                fits.HDUList([image, table, fits.ImageHDU(noise[1])]).writeto('in/' + name, checksum=True)
            sky = noise[0]
            holes = 0.01 + 0.0002 * sky
            holes[10:14, 20:30], holes[30], holes[0, 0] = np.nan, np.nan, np.inf
            save('u8.fits', (100 + 8 * sky).astype('u1'))
            save('u16.fit', (40000 + 80 * sky).astype('u2'))
            save('i16.fts', (80 * sky).astype('i2'))
            save('i32.fits', (2e9 + 80 * sky).astype('i4'))
            save('u32.fits', (4e9 + 1e5 * sky).astype('u4'))
            save('i64.fits', (-1e12 + 1e3 * sky).astype('i8'))
            save('f32.fits.gz', holes.astype('f4'))
            save('f64.fits', 1e-17 + 1e-20 * sky)
            save('scaled.fits', 290 + 0.1 * sky, bscale=0.01, bzero=273.15)
            save('rgb.fits', (np.array([1e4, 2e4, 3e4])[:, None, None] + 80 * noise).astype('u2'))
            save('rgb-float.fits', (np.array([1., 2, 3])[:, None, None] + 0.05 * noise).astype('f4'))
            save('cube.fits', (500 + 8 * noise[:2]).astype('f4'))
            fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(sky.astype('f4'))]).writeto('in/extension.fits')
            """);

        Assert.Empty(Cli.Run("denoise", _scratch["in"], _scratch["copy"], "-f", "copy").Succeeded().Error);
        Cli.Run("denoise", _scratch["in"], _scratch["clean"], "-f", "grain").Succeeded();

        _scratch.Astropy("""
            assert len(os.listdir('in')) == 13 and open('clean/f32.fits.gz', 'rb').read(2) == b'\x1f\x8b'
            for name in os.listdir('in'):
                old, copy, new = (fits.open(f'{folder}/{name}', checksum=True) for folder in ('in', 'copy', 'clean'))
                new.verify('exception')
                i = int(name == 'extension.fits')
                cards = [[tuple(c) for c in f[i].header.cards if c[0] not in ('CHECKSUM', 'DATASUM')] for f in (old, new)]
                assert cards[1] == cards[0] + [('HISTORY', 'edgedenoise: grain', '')], (name, cards)
                assert len(old) == len(new)
                assert all(old[k].data.tobytes() == new[k].data.tobytes() for k in range(i + 1, len(old)))
                assert old[i].data.tobytes() == copy[i].data.tobytes() and old[i].data.dtype == new[i].data.dtype, name
                for a, b in zip(*(f[i].data.astype(float).reshape(-1, 64, 80) for f in (old, new))):
                    good = np.isfinite(a)
                    assert np.array_equal(a[~good], b[~good], equal_nan=True), name
                    assert b[good].std() < 0.4 * a[good].std() and abs((b - a)[good].mean()) < 0.1 * a[good].std(), name
            """);
    }

    [SkippableFact]
    public void Real_skies_are_copied_exactly_and_converted_with_their_counts()
    {
        foreach (string path in Directory.GetFiles(TestData.External("formats/fits")))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            File.Copy(path, _scratch[$"{name}.in"]);
            Convert(path, _scratch[$"{name}.copy.fits"]);
            Convert(Convert(path, _scratch[$"{name}.tiff"]), _scratch[$"{name}.back.fits"]);
        }

        _scratch.Astropy("""
            warnings.simplefilter('ignore')
            for name in 'allsky-8bit', 'fisheye-16bit', 'm67-float':
                for kind in 'copy', 'back':
                    assert np.array_equal(fits.getdata(name + '.in'), fits.getdata(f'{name}.{kind}.fits')), (name, kind)
            """);
    }

    [Fact]
    public void Floats_get_only_the_correction_and_a_hot_pixel_beyond_the_scale_goes()
    {
        const int Side = 64, Hot = (20 * Side) + 20, Hole = 100;
        var random = new Random(1);
        float[] sky = [.. Enumerable.Range(0, Side * Side).Select(_ => 0.25f + (random.NextSingle() / 1000))];
        (sky[Hot], sky[Hole]) = (1e30f, BitConverter.UInt32BitsToSingle(0x7fa0_1234));
        byte[] data = [.. sky.SelectMany(value => Enumerable.Reverse(BitConverter.GetBytes(value)))];
        string path = _scratch.Write("in", Hdu($"SIMPLE=T BITPIX=-32 NAXIS=2 NAXIS1={Side} NAXIS2={Side}", data));

        byte[] clean = File.ReadAllBytes(Convert(path, _scratch["out.fits"], chain: "switching-median"))[2880..];

        Assert.InRange(BitConverter.ToSingle([.. Enumerable.Reverse(clean[(4 * Hot)..((4 * Hot) + 4)])]), 0.25, 0.251);
        Assert.All(
            Enumerable.Range(0, sky.Length).Where(i => Math.Abs((i / Side) - 20) > 1),
            i => Assert.Equal(data.AsSpan(4 * i, 4), clean.AsSpan(4 * i, 4)));
    }

    [Theory]
    [InlineData(float.MinValue, float.MinValue)]
    [InlineData(-1e30f, 1e30f)]
    public void A_margin_of_huge_markers_stays_and_does_not_hide_the_noise(float left, float right)
    {
        const int Side = 96, Margin = 8;
        var random = new Random(1);
        float[] sky = [.. Enumerable.Range(0, Side * Side)
            .Select(i => (i % Side) switch { < Margin => left, >= Side - Margin => right, _ => 1000 + random.NextSingle() })];

        byte[] file = File.ReadAllBytes(Convert(_scratch.Write("in", Floats(Side, sky)), _scratch["out.fits"], chain: "median"));

        float[] clean = [.. file[2880..].Chunk(4).Take(sky.Length).Select(bytes => BinaryPrimitives.ReadSingleBigEndian(bytes))];
        var isMarker = Enumerable.Range(0, sky.Length).ToLookup(i => Math.Abs(sky[i]) > 2000);
        Assert.All(isMarker[true], i => Assert.Equal(sky[i], clean[i]));

        // Uniform noise lies 0.25 from its middle on average, and the median of nine lies 0.12 from it.
        Assert.InRange(isMarker[false].Average(i => Math.Abs(clean[i] - 1000.5)), 0.1, 0.15);
    }

    [Fact]
    public void Floats_are_compared_on_one_scale()
    {
        float[] ramp = [.. Enumerable.Range(0, 256).Select(i => (i / 255f) - 0.5f)];
        string a = _scratch.Write("a", Floats(16, ramp)), b = _scratch.Write("b", Floats(16, [.. ramp.Select(x => x - 1)]));

        var report = Json(Cli.Run("compare", a, b, "--json").Succeeded().Output);

        // They are 1 apart everywhere, and together span 2.
        Assert.Equal(20 * Math.Log10(2), report.GetProperty("psnr").GetDouble(), 0.01);
    }

    [Fact]
    public void Colours_along_the_first_axis_get_a_warning()
    {
        byte[] woven = Hdu("SIMPLE=T BITPIX=8 NAXIS=3 NAXIS1=3 NAXIS2=8 NAXIS3=6", Noise(144));

        var result = Cli.Pipe(woven, "denoise", "-", _scratch["out.fits"], "-f", "copy").Succeeded();

        Assert.Contains("6 frames that are 3 pixels wide", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_blank_integer_stays_blank_and_spoils_no_neighbour()
    {
        byte[] data = [0, 9, 0, 9, 0x80, 0, 0, 9, 0, 9, 0, 9];
        string path = _scratch.Write("in", Hdu("SIMPLE=T BITPIX=16 NAXIS=2 NAXIS1=3 NAXIS2=2 BLANK=-32768", data));

        Assert.Equal(data, File.ReadAllBytes(Convert(path, _scratch["out.fits"], chain: "mean"))[2880..2892]);
    }

    [Theory]
    [InlineData("NAXIS2=4 BAYERPAT='RGGB'", "RGGB")]
    [InlineData("NAXIS2=4 BAYERPAT='rggb' XBAYROFF=1", "GRBG")]
    [InlineData("NAXIS2=4 BAYERPAT='RGGB' YBAYROFF=1.0 ROWORDER='TOP-DOWN'", "GBRG")]
    [InlineData("NAXIS2=4 BAYERPAT='RGGB' ROWORDER='BOTTOM-UP'", "GBRG")]
    [InlineData("NAXIS2=3 BAYERPAT='RGGB' ROWORDER='BOTTOM-UP'", "RGGB")]
    [InlineData("NAXIS2=4 BAYERPAT='GRBG' XBAYROFF=-1 YBAYROFF=1 ROWORDER='BOTTOM-UP'", "RGGB")]
    [InlineData("NAXIS2=4 BAYERPAT='NONE'", null)]
    public void The_mosaic_follows_the_offsets_and_the_row_order(string cards, string? order) => Assert.Equal(
        order,
        Inputs.FirstFrame(_scratch.Write("in", Hdu($"SIMPLE=T BITPIX=8 NAXIS=2 NAXIS1=4 {cards}", Noise(16))))
            .Layout.Format.BayerOrder);

    [Theory]
    [InlineData("gray", "gray")]
    [InlineData("rgb24", "rgb24")]
    [InlineData("rgb48le", "rgb48le")]
    [InlineData("SGBRG12", "SGBRG16")]
    public void Other_input_becomes_FITS_with_its_counts_and_its_mosaic(string format, string readAs)
    {
        var frame = new Frame(Layout(7, 6, format), NoiseFrame(Layout(7, 6, format)));

        frame.Save(_scratch["out.fits.gz"]);

        var back = Inputs.FirstFrame(_scratch["out.fits.gz"]);
        Assert.Equal(readAs, back.Layout.Format.Name);
        Assert.Equal(frame.Bytes, back.Bytes);
    }

    [Fact]
    public void A_cube_is_a_video_of_which_a_part_can_be_taken()
    {
        byte[] data = Noise(4 * 6);
        string path = _scratch.Write("in", Hdu("SIMPLE=T BITPIX=8 NAXIS=3 NAXIS1=3 NAXIS2=2 NAXIS3=4", data));

        Convert(path, _scratch["frame-%d.fits"]);
        byte[] two = Cli.Pipe(_scratch.Read("in"), "denoise", "-", "-", "--to", "fits", "--frames", "2", "-f", "copy").Output;

        Assert.Equal(data[18..], Inputs.FirstFrame(_scratch["frame-4.fits"]).Bytes);
        Assert.Equal(data[..12], File.ReadAllBytes(Convert(_scratch.Write("two", two), _scratch["two.raw"])));
    }

    [Theory]
    [InlineData("BITPIX=12 NAXIS=2 NAXIS1=2 NAXIS2=2", "BITPIX is 12")]
    [InlineData("BITPIX=8 NAXIS=2 NAXIS1=2", "no NAXIS2")]
    [InlineData("BITPIX=8 NAXIS=2 NAXIS1=2 NAXIS2=2 BSCALE=x", "BSCALE is 'x'")]
    [InlineData("BITPIX=8 NAXIS=1 NAXIS1=2", "no image")]
    [InlineData("BITPIX=8 NAXIS=4 NAXIS1=2 NAXIS2=2 NAXIS3=2 NAXIS4=2", "three axes")]
    [InlineData("BITPIX=-64 NAXIS=3 NAXIS1=30000 NAXIS2=30000 NAXIS3=2000000000", "cut off")]
    [InlineData("BITPIX=8 NAXIS=2 NAXIS1=2 NAXIS2=2 BAYERPAT='GGRGGBGGBGGR'", "X-Trans")]
    public void A_bad_file_is_refused_with_its_fault(string cards, string fault) =>
        AssertRefused<InputException>(() => Inputs.FirstFrame(_scratch.Write("in", Hdu($"SIMPLE=T {cards}", Noise(16)))), fault);

    [Fact]
    public void A_gzip_file_that_is_cut_off_after_the_image_is_refused()
    {
        byte[] packed = Gzip([.. Hdu("SIMPLE=T BITPIX=8 NAXIS=2 NAXIS1=2 NAXIS2=2", Noise(4)), .. Noise(2880)]);

        Cli.Pipe(packed[..^100], "denoise", "-", "-").Failed(1, "cut-off gzip");
    }

    [Theory]
    [InlineData("BITPIX=-32 NAXIS=3 NAXIS1=4 NAXIS2=4 NAXIS3=3 BSCALE=2")]
    [InlineData("BITPIX=16 NAXIS=3 NAXIS1=4 NAXIS2=4 NAXIS3=2 BLANK=1 BAYERPAT='RGGB' XBAYROFF=1")]
    public async Task Damage_is_read_or_refused(string cards)
    {
        byte[] valid = Hdu($"SIMPLE=T {cards}", Noise(192));
        byte[] values = [.. valid[..720].Chunk(80).SelectMany(card => card[26..30])];

        // Most of a header is blank, so the damage is aimed first at the values alone.
        await Fuzz.Binary(values, damaged =>
        {
            byte[] file = [.. valid];
            foreach (var (index, value) in damaged.Chunk(4).Take(9).Index())
            {
                value.CopyTo(file, (80 * index) + 26);
            }

            Fuzz.Into(_scratch, "fits")(file);
        });
        await Fuzz.Binary(valid, Fuzz.Into(_scratch, "fits"), ..3072, rounds: 300);
        await Fuzz.Binary(Gzip(valid), Fuzz.Into(_scratch, "fits"), rounds: 300);
    }

    private static byte[] Floats(int side, float[] values) => Hdu(
        $"SIMPLE=T BITPIX=-32 NAXIS=2 NAXIS1={side} NAXIS2={side}",
        [.. values.SelectMany(value => Enumerable.Reverse(BitConverter.GetBytes(value)))]);

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }
}
