using Denoise.Reference;

namespace EdgeDenoise.Tests.Measuring;

public sealed class StarFieldTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("hot-pixels", 0.99, 0.0005)]
    [InlineData("auto", 0.9, null)]
    public void A_real_star_field_loses_its_hot_pixels_and_keeps_its_flux(string filter, double leastFlux, double? mostChanged)
    {
        string tiff = TestData.External("real/stars.tiff");
        Plane shot = Filtered(tiff, "copy"), restored = Filtered(tiff, filter);
        (int X, int Y)[] hot =
        [
            .. File.ReadLines(TestData.External("real/stars-hot-pixels.csv")).Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), int.Parse)).Select(pair => (pair[0], pair[1])),
        ];
        (int X, int Y)[] all = [.. Enumerable.Range(0, shot.Samples.Length).Select(i => (i % shot.Width, i / shot.Width))];
        var stars = all.Except(hot)
            .Where(at => shot[at.X, at.Y] == Square(at, 2).Max() && shot[at.X, at.Y] > Sky(at) + 1500).ToArray();

        Assert.InRange(hot.Count(at => restored[at.X, at.Y] < Sky(at) + (3 * 140)), 30, 31);
        Assert.InRange(stars.Length, 100, 120);
        Assert.InRange(Flux(restored) / Flux(shot), leastFlux, 1.01);
        if (mostChanged is { } share)
        {
            Assert.InRange(all.Average(at => shot[at.X, at.Y] == restored[at.X, at.Y] ? 0.0 : 1), 0, share);
        }

        IEnumerable<double> Square((int X, int Y) at, int radius) =>
            Enumerable.Range(0, ((2 * radius) + 1) * ((2 * radius) + 1))
                .Select(i => shot[at.X + (i % ((2 * radius) + 1)) - radius, at.Y + (i / ((2 * radius) + 1)) - radius]);
        double Sky((int X, int Y) at) => Square(at, 4).ToArray().Median();
        double Flux(Plane plane) => stars.Sum(at => plane.Window(at.X, at.Y).Sum() - (9 * Sky(at)));
    }

    private Plane Filtered(string input, string chain)
    {
        Cli.Run("denoise", input, _scratch["filtered.pgm"], "-f", chain).Succeeded();
        return PlaneFiles.ReadGray(_scratch["filtered.pgm"]);
    }
}
