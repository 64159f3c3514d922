using System.CommandLine;
using System.Text;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Demo;
using EdgeDenoise.Files;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class DemoCommand : Command
{
    private const string Folder = "edgedenoise-demo";

    public DemoCommand()
        : base("demo", $"Corrupt and restore a bundled photograph, and write the pictures to ./{Folder}.") =>
        SetAction(_ => Run());

    private static void Run()
    {
        Outputs.CreateFolder(Folder);
        var photograph = BundledPhotograph.Read();
        var original = FramePlanes.Paint(PixelFormat.Gray8, photograph.Width, photograph.Height, (_, _) => photograph);
        original.Save($"{Folder}/original.png");
        Console.WriteLine($"PSNR in dB on a {original.Layout} picture. Higher is better, and * marks the best classic filter.\n");
        PrintLine("noise", "noisy", DemoCase.Filters.Select(filter => $"{filter} "));

        var cases = new List<DemoCase>();
        foreach (var (name, noise) in DemoCase.Noises)
        {
            var result = DemoCase.Run(original, name, noise);
            result.Noisy.Save($"{Folder}/{name}-noisy.png");
            result.Auto.Picture.Save($"{Folder}/{name}-restored.png");
            PrintLine(
                name,
                $"{result.NoisyPsnr:F1}",
                result.Restorations.Select(attempt => $"{attempt.Psnr:F1}{(attempt == result.BestClassic ? '*' : ' ')}"));
            cases.Add(result);
        }

        double Speed(int filter) =>
            original.Bytes.Length / cases.Average(result => result.Restorations[filter].Time.TotalMicroseconds);

        PrintLine("megapixels/s", "", DemoCase.Filters.Select((_, filter) => $"{Speed(filter):F0} "));
        var video = RunVideo(photograph);
        OutputFile.WriteAll($"{Folder}/sheet.html", Encoding.UTF8.GetBytes(DemoSheet.Html(original, cases, video)));
        Console.WriteLine($"\nSpeed is on one thread with {LaneWidths.Describe(LaneWidths.Best)}. {DemoSheet.Credit}");
        Console.WriteLine($"Open {Path.GetFullPath($"{Folder}/sheet.html")} to compare them. The whole pictures are beside it.");
    }

    private static DemoVideo RunVideo(Plane photograph)
    {
        var video = DemoVideo.Run(photograph);
        video.Original.Save($"{Folder}/video-original.png");
        video.Noisy.Save($"{Folder}/video-noisy.png");
        video.Restored[^1].Picture.Save($"{Folder}/video-restored.png");
        var scores = video.Restored.Prepend((Filter: "noisy", Picture: video.Noisy))
            .Select(one => $"{one.Filter} {video.Psnr(one.Picture):F1}");
        Console.WriteLine($"\nFrame {DemoVideo.Frames} of a video with {DemoVideo.Noise}: {string.Join(", ", scores)}");
        return video;
    }

    private static void PrintLine(string name, string noisy, IEnumerable<string> cells)
    {
        var padded = cells.Zip(DemoCase.Filters, (cell, filter) => cell.PadLeft(filter.Length + 3));
        Console.WriteLine($"{name,-16}{noisy,5} {string.Concat(padded)}".TrimEnd());
    }
}
