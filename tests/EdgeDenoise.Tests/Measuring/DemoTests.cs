using System.Text.RegularExpressions;
using Denoise.Reference;
using EdgeDenoise.Demo;

namespace EdgeDenoise.Tests.Measuring;

public class DemoTests
{
    [Fact]
    public void The_demo_restores_every_noise_and_writes_a_sheet_that_needs_no_other_file()
    {
        using var scratch = new Scratch();
        Plane Picture(string name) => PlaneFiles.ReadGray(scratch[$"edgedenoise-demo/{name}.png"]);

        string report = Cli.RunTool("/bin/sh", ["-c", "cd \"$0\" && exec \"$1\" demo", scratch.Folder, Cli.Program])
            .Succeeded().Text;

        Assert.All(DemoCase.Noises, noise =>
        {
            double noisy = Metrics.Psnr(Picture("original"), Picture($"{noise.Name}-noisy"));
            double restored = Metrics.Psnr(Picture("original"), Picture($"{noise.Name}-restored"));
            Assert.True(restored > noisy + 4, $"{noisy} dB became {restored} dB.");
            Assert.Matches($@"(?m)^{noise.Name} +{noisy:F1} .*\*.* {restored:F1}$", report);
        });
        Assert.Contains("megapixels/s", report);

        double Video(string name) => Metrics.Psnr(Picture("video-original"), Picture($"video-{name}"));
        Assert.InRange(Video("restored") - Video("noisy"), 12, 99);
        Assert.Matches($@"noisy {Video("noisy"):F1}, auto [\d.]+, video {Video("restored"):F1}\n", report);

        string sheet = File.ReadAllText(scratch["edgedenoise-demo/sheet.html"]);
        Assert.Equal(4 + (DemoCase.Noises.Count * (DemoCase.Filters.Count + 1)), sheet.Split("src=\"data:image/png").Length - 1);
        Assert.DoesNotMatch(new Regex("src=\"(?!data:)|href="), sheet);
        Assert.Contains("Lav Varshney", sheet);
    }
}
