using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Formats.Netpbm;
using EdgeDenoise.Formats.Stills;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

/// <summary>Every parser of ours, on seeded damage to a valid input: it reads it or refuses it, and it ends.</summary>
public sealed class MutationTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("P1\n# note\n4 2\n0101\n1 0 1 0\n")]
    [InlineData("P2\n3 2\n1000\n1 20 300\n4 50 600\n")]
    [InlineData("P3 2 1 255 1 2 3 4 5 6")]
    [InlineData("P4\n10 2\nABCD")]
    [InlineData("P5\n3 2\n255\nABCDEFP5\n3 2\n255\nABCDEF")]
    [InlineData("P6\n1 2\n65535\nABCDEFGHIJKL")]
    [InlineData("P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nABCD")]
    [InlineData("YUV4MPEG2 W2 H2 F25:1 It A1:1 C420mpeg2 XCOLORRANGE=FULL\nFRAME\nABCDEFFRAME Xa\nABCDEF")]
    [InlineData("YUV4MPEG2 W1 H2 Im C444p10\nFRAME Itii\nA\u0001C\u0001E\u0001G\u0001I\u0001K\u0001")]
    public Task Netpbm_and_Y4M(string valid) => Fuzz.Text(
        Bytes(valid), damaged => Convert(_scratch.Write("in", damaged), "/dev/null", chain: "median", type: NetpbmFormat.Pam));

    [Fact]
    public Task TIFF_directories()
    {
        byte[] valid = TiffDirectory.WithFirst(TiffDirectory.Empty, writer =>
        [
            new(272, 2, Bytes("imx477\0")),
            TiffTag.OfLongs(34665, TiffDirectory.Append(writer, [new(33434, 5, Noise(8)), new(34855, 3, Noise(2))])),
        ]);

        return Fuzz.Text(valid, damaged =>
            _ = new Exif(damaged) is { IsEmpty: false } tags ? tags.ToBlock() : throw new InputException("No tags."));
    }

    [Fact]
    public Task A_Pi_cameras_log() => Fuzz.Text(
        Bytes("\e[1mINFO\e[0m configuring streams: (0) 1296x972-YUV420/sYCC\nSelected CFE format: x\n"
            + "Raw stream: 64x48 stride 128 format R16\n"),
        damaged =>
        {
            var log = new RpicamLog();
            log.Hear(damaged);
            Assert.DoesNotContain('\e', log.LastWords);
            _ = (log.VideoLayout("rpicam-vid", (640, 480), stride: null), log.RawLayout("rpicam-raw"));
        });
}
