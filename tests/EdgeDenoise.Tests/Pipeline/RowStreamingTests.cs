using EdgeDenoise.Pipeline;
using EdgeDenoise.Tests.Formats;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

public sealed class RowStreamingTests : IDisposable
{
    private const int Width = 512, Height = 8192;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("dng")]
    [InlineData("fits")]
    [InlineData("ser")]
    public void A_tall_picture_goes_through_in_a_fraction_of_its_size(string type)
    {
        const int Bytes = 3 * 4 * Width * Height;
        string path = _scratch.Write("in", type switch
        {
            "dng" => new TestDng(Bits: 16)
            {
                IsLikePicamera2 = true,
                Tags = [(256, 4, [6 * Width]), (257, 4, [Height]), (278, 4, [Height])],
            }
                .Write(new TestDng().Random()),
            "fits" => FitsTests.Hdu($"SIMPLE=T BITPIX=-32 NAXIS=3 NAXIS1={Width} NAXIS2={Height} NAXIS3=3", []),
            _ => SerTests.Header(depth: 16, frames: 1, width: 6 * Width, height: Height),
        });
        using (var file = File.OpenWrite(path))
        {
            file.SetLength(file.Length + Bytes);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Convert(path, "/dev/null", chain: "median", type: FormatTable.TypeCalled(type));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Bytes / 16);
    }

    [Fact]
    public void SER_allocates_nothing_after_its_first_frame()
    {
        string path = _scratch.Write("in", [.. SerTests.Header(byteOrder: 1, depth: 16, frames: 12), .. Noise(12 * (48 + 8))]);

        var stats = Json(Cli.Run("denoise", path, _scratch["out.ser"], "-f", "median", "--stats", "-").Succeeded().Output);

        Assert.Equal(0, stats.GetProperty("allocatedBytesAfterFirstFrame").GetInt32());
    }
}
