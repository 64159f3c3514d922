using System.Security.Cryptography;

namespace Denoise.FixedPoint.Tests;

/// <summary>Faster kernels keep the bytes of release 1.0. The hashes are of that program's output for the golden input.</summary>
public class ReleasedBytesTests
{
    [Theory]
    [InlineData("median", "0b3b8c7bd527")]
    [InlineData("weighted-median", "85c3349b1305")]
    [InlineData("center-weighted-median", "20a0b7c0ccac")]
    [InlineData("switching-median", "96a0d35d66ca")]
    [InlineData("directional-median", "4cb957513f89")]
    [InlineData("sigma", "37fdbf65e339")]
    [InlineData("k-sigma", "f2143d24b7a0")]
    [InlineData("modified-k-sigma", "9297aa272229")]
    [InlineData("adaptive-sigma", "64ee332a6f16")]
    [InlineData("conditional-median", "945fafe598b8")]
    [InlineData("soft-sigma", "029ab6137cf3")]
    [InlineData("soft-sigma:sigma=3", "b3af558edbcb")]
    [InlineData("soft-sigma:sigma=255", "8872e7042fba")]
    [InlineData("soft-sigma:low=170:high=180", "ad4ca1910558")]
    [InlineData("mean", "8872e7042fba")]
    [InlineData("wiener", "2cfe5bde588f")]
    [InlineData("wiener:sigma=3", "4cc4b8b591e2")]
    [InlineData("mean-wiener", "7cfd25ce13e7")]
    [InlineData("alsaf", "aadcde7eb2b7")]
    [InlineData("almf", "383441d20605")]
    [InlineData("perona-malik", "d7c4a791ba66")]
    [InlineData("perona-malik:kappa=63", "f9bcff6d8b4e")]
    [InlineData("perona-malik:kappa=64", "194bc7c17f79")]
    [InlineData("detect", "174270e69a30")]
    public void A_classic_filter_gives_the_released_bytes(string spec, string hash)
    {
        var output = Frames.Apply(Filter.Parse(spec), PlaneFiles.ReadGray(TestData.Bundled("golden/input.pgm")));

        Assert.StartsWith(
            hash, Convert.ToHexStringLower(SHA256.HashData(Array.ConvertAll(output.Samples, level => (byte)level))));
    }
}
