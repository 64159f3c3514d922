using Denoise.Reference;

namespace EdgeDenoise.Tests.Measuring;

public sealed class CorruptTests : IDisposable
{
    private static readonly string Golden = TestData.Bundled("golden/input.pgm");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_picture_gets_the_noise_of_its_seed()
    {
        const string Noise = "gaussian:sigma=10,salt-pepper:density=0.1";
        string input = TestData.Bundled("public/coffee-colour.png");

        Cli.Run("corrupt", input, _scratch["out.ppm"], "--noise", Noise, "--seed", "7").Succeeded();

        var expected = NoiseChain.Parse(Noise).Apply(PlaneFiles.Read(input), seed: 7);
        Assert.Equal(0, Metrics.Mse(expected, PlaneFiles.Read(_scratch["out.ppm"])));
    }

    [Fact]
    public void Video_gets_fresh_noise_in_every_frame_and_alpha_gets_none()
    {
        byte[] frames = [.. Enumerable.Repeat((byte)100, 2 * 16 * 16 * 4)];

        byte[] noisy = Cli.Pipe(frames, "corrupt", "-", "-", "--size", "16x16", "--format", "rgba", "--noise", "gaussian")
            .Succeeded().Output;

        Assert.Equal(frames.Length, noisy.Length);
        Assert.NotEqual(noisy[..1024], noisy[1024..]);
        Assert.All(noisy.Chunk(4), pixel => Assert.Equal(100, pixel[3]));
    }

    [Fact]
    public void Part_of_a_video_does_not_replace_the_whole()
    {
        string video = _scratch.Write("v.raw", new byte[3 * 16]);

        Cli.Run("corrupt", video, video, "--size", "4x4", "--format", "gray", "--noise", "impulse:1", "--frames", "1");

        Assert.Equal(new byte[3 * 16], _scratch.Read("v.raw"));
    }

    [Fact]
    public void Unknown_noise_is_bad_usage_that_lists_the_models()
    {
        Cli.Run("corrupt", Golden, _scratch["out.pgm"], "--noise", "speckle").Failed(2, "speckle", "gaussian", "hot-pixels");

        Assert.Empty(_scratch.Names);
    }

    [SkippableFact]
    public void ARM64_makes_the_same_noise()
    {
        string[] arguments = ["corrupt", Golden, "-", "--noise", string.Join(',', NoiseKind.All.Select(kind => kind.Name))];

        var emulated = Cli.RunTool(
            Tools.Require("qemu-aarch64-static"), ["-L", "/usr/aarch64-linux-gnu", Tools.NativeArm64(), .. arguments]);

        Assert.Equal(Cli.Run(arguments).Succeeded().Output, emulated.Succeeded().Output);
    }
}
