using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

public sealed class NetpbmTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("P1 3 2\n010\n1 1#note\n0", "P5\n3 2\n255\n\u00ff\0\u00ff\0\0\u00ff")]
    [InlineData("P4\n9 1\n\u00a0\u0080", "P5\n9 1\n255\n\0\u00ff\0\u00ff\u00ff\u00ff\u00ff\u00ff\0")]
    [InlineData("P2\r\n# made by hand\r\n2 1\r\n15\r\n0\t15\r\n# the end", "P5\n2 1\n15\n\0\u000f")]
    [InlineData("P2 2 1 1000 1 1000", "P5\n2 1\n1000\n\0\u0001\u0003\u00e8")]
    [InlineData("P3 1 1 255 65 66 67\n", "P6\n1 1\n255\nABC")]
    [InlineData("P5#a\n2#b\n#c\n1 255#d\n\n#", "P5\n2 1\n255\n\n#")]
    [InlineData("P5 2 1 255\r\nAB", "P5\n2 1\n255\nAB")]
    [InlineData("P5\r\n2 1\r\n255\r\nAB", "P5\n2 1\n255\nAB")]
    [InlineData("P5 2 1 255\r\nA", "P5\n2 1\n255\n\nA")]
    [InlineData("P6 1 1 65535\nABCDEF", "P6\n1 1\n65535\nABCDEF")]
    [InlineData("P5 1 1 255\nAP5 1 1 255\nB\n", "P5\n1 1\n255\nAP5\n1 1\n255\nB")]
    [InlineData("P7\n#a\nHEIGHT 1\nWIDTH 2\nDEPTH 1\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE\nENDHDR\n\0\u0001", "P5\n2 1\n1\n\0\u0001")]
    [InlineData(
        "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE\nENDHDR\nRGBA",
        "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\nRGBA")]
    public void Every_kind_is_read_and_written_with_its_own_maxval(string input, string expected) =>
        Assert.Equal(Bytes(expected), File.ReadAllBytes(Convert(_scratch.Write("in", Bytes(input)), _scratch["out.pnm"])));

    [Fact]
    public void Deep_samples_are_big_endian() =>
        Assert.Equal([0x0102], Channels(_scratch.Write("in", Bytes("P5 1 1 65535\n\u0001\u0002")))[0]);

    [Fact]
    public void A_bitmap_is_written_back_bit_for_bit()
    {
        byte[] bitmap = Bytes("P4\n9 2\n\u00a5\u0080\u0012\0");

        Assert.Equal(bitmap, File.ReadAllBytes(Convert(_scratch.Write("in", bitmap), _scratch["out.pbm"])));
    }

    [Theory]
    [InlineData("P5 2", "height")]
    [InlineData("P5 -2 1 255\nAB", "width")]
    [InlineData("P5 0 1 255\nAB", "limits")]
    [InlineData("P5 99999999999999999999999 1 255\nAB", "limits")]
    [InlineData("P5 65536 65536 255\nAB", "limits")]
    [InlineData("P5 2 1 0\nAB", "maxval")]
    [InlineData("P5 2 1 65536\nABCD", "maxval")]
    [InlineData("P5 2 1 255xAB", "white space")]
    [InlineData("P5 2 1 255\n", "cut off")]
    [InlineData("P5 2 1 64\nAB", "above its maxval")]
    [InlineData("P5 1 1 1000\nAB", "above its maxval")]
    [InlineData("P2 2 1 9 1 10", "above its maxval")]
    [InlineData("P2 2 1 9 1 x", "'x'")]
    [InlineData("P2 2 2 9 1 2 3 ", "cut off")]
    [InlineData("P5 1 1 255\nAP5 2 1 255\nBC", "picture 2")]
    [InlineData("P7\nWIDTH 1\nHEIGHT 1\nMAXVAL 255\nENDHDR\nA", "DEPTH")]
    [InlineData("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 255\nENDHDR\nABCDE", "DEPTH")]
    [InlineData("P7\nWIDTH 1\n", "ENDHDR")]
    public void A_bad_picture_is_refused_with_its_fault(string input, string fault) =>
        AssertRefused<InputException>(() => Convert(_scratch.Write("in", Bytes(input)), _scratch["out.pnm"]), fault);

    [Theory]
    [InlineData("P6 30000 30000 65535\nAB")]
    [InlineData("P2 30000 30000 255\n1 2")]
    [InlineData("YUV4MPEG2 W30000 H30000\nFRAME\nAB")]
    public void A_header_that_promises_more_than_the_file_holds_is_refused_without_allocating(string input)
    {
        string path = _scratch.Write("in", Bytes(input));
        long before = GC.GetAllocatedBytesForCurrentThread();

        AssertRefused<InputException>(() => Inputs.FirstFrame(path), "cut off");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
