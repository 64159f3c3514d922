using System.Runtime.Intrinsics.X86;
using System.Text.Json;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Tests;

/// <summary>The published programs against the build under test, which the other tests hold to the references.</summary>
public class NativeBuildTests
{
    private static readonly string Golden = TestData.Bundled("golden/input.pgm");

    public static TheoryData<string> Filters => [.. FilterCatalog.SelfContained];

    [SkippableTheory]
    [MemberData(nameof(Filters))]
    public void Every_build_makes_the_same_bytes_of_the_golden_input(string name)
    {
        bool hasSigma = FilterCatalog.Find(name).Parameters.Contains(Parameter.Sigma);
        AssertSameBytes("denoise", Golden, "-", "-f", hasSigma ? $"{name}:sigma=15" : name);
    }

    [SkippableTheory]
    [InlineData("yuv420p", "auto")]
    [InlineData("yuyv422", "auto")]
    [InlineData("rgb24", "auto")]
    [InlineData("SBGGR10_CSI2P", "auto")]
    [InlineData("SRGGB12_CSI2P", "hot-pixels,median")]
    [InlineData("gray16le", "adaptive-sigma,soft-sigma,mean-wiener,perona-malik,almf")]
    public void Every_build_makes_the_same_bytes_of_video_whose_noise_it_estimates(string format, string chain)
    {
        _ = Tools.NativeArm64();
        using var scratch = new Scratch();
        var layout = new FrameLayout(640, 72, PixelFormat.Parse(format));
        string[] noises = ["gaussian:12,salt-pepper:0.05", "shot:200,impulse:0.02", "gaussian:4"];
        BenchFrame[] frames = [.. noises.Select(noise => new BenchFrame(layout, NoiseChain.Parse(noise)))];
        string input = scratch.Write("noisy.raw", [.. frames.SelectMany(frame => frame.Noisy.ToArray())]);
        GC.KeepAlive(frames);
        AssertSameBytes(
            "denoise", input, "-", "--to", "raw", "--size", "640x72", "--format", format, "--threads", "2", "-f", chain);
    }

    [SkippableFact]
    public void The_x64_program_uses_AVX512_where_it_can_and_still_runs_without_its_twin()
    {
        using var scratch = new Scratch();
        File.Copy(Tools.NativeX64(), scratch["edgedenoise"]);
        Assert.Equal(Avx512Vbmi.IsSupported ? "AVX-512" : "AVX2", Vectors(Tools.NativeX64()));
        Assert.Equal("AVX2", Vectors(scratch["edgedenoise"]));

        static string? Vectors(string program)
        {
            using var report =
                JsonDocument.Parse(Cli.RunTool(program, ["bench", "-f", "copy", "--size", "8x8", "--json"]).Succeeded().Text);
            return report.RootElement[0].GetProperty("vectors").GetString();
        }
    }

    private static void AssertSameBytes(params string[] arguments)
    {
        (string Tool, string[] Prefix)[] builds =
        [
            (Tools.Require("qemu-aarch64-static"), ["-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a53", Tools.NativeArm64()]),
            (Tools.NativeX64(), []),
            (Tools.Require("env"), ["DOTNET_EnableAVX512=0", Tools.NativeX64()]),
        ];
        byte[] expected = Cli.Run(arguments).Succeeded().Output;
        Assert.NotEmpty(expected);
        Assert.All(
            builds, build => Assert.Equal(expected, Cli.RunTool(build.Tool, [.. build.Prefix, .. arguments]).Succeeded().Output));
    }
}
