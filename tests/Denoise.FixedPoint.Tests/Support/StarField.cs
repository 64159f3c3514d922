using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>A drawn 12-bit sky with one star in each cell of a grid, and hot pixels anywhere but in a star's 3×3.</summary>
internal sealed class StarField
{
    public const int Size = 240, Sky = 600, Noise = 20;

    private const int Cell = 20;

    /// <param name="isMosaic">Whether red and blue pixels see less of the stars than green ones.</param>
    /// <param name="spread">The deviation of a star's light, in pixels.</param>
    /// <param name="hotShare">The density of the hot pixels, which are 15 to 120 deviations bright.</param>
    /// <param name="seed">Of all that is random.</param>
    public StarField(bool isMosaic, double spread, double hotShare, int seed)
    {
        var random = new Random(seed);
        Format = isMosaic ? "SRGGB16" : "gray16le";
        (double X, double Y, double Peak)[] stars =
            [.. Stars.Select(at => (at.X - 0.5 + random.NextDouble(), at.Y - 0.5 + random.NextDouble(), random.Next(800, 2400)))];
        Clean = new Plane(Size, Size, 4095).Map((x, y) =>
        {
            var star = stars[(y / Cell * (Size / Cell)) + (x / Cell)];
            double distance = double.Hypot(x - star.X, y - star.Y) / spread, gain = isMosaic && (x + y) % 2 == 0 ? 0.6 : 1;
            return Sky + (gain * star.Peak * Math.Exp(-distance * distance / 2));
        }).With($"gaussian:{Noise * 255.0 / 4095}", seed);
        Shot = Clean.Map((x, y) =>
            Clean[x, y] + (DistanceFromStar(x, y) > 1 && random.NextDouble() < hotShare ? random.Next(300, 2400) : 0));
        Hot = [.. Pictures.Differences(Clean, Shot).Where(at => DistanceFromStar(at.X, at.Y) > 3)];
    }

    public static (int X, int Y)[] Stars { get; } =
    [
        .. Enumerable.Range(0, Size / Cell * (Size / Cell))
            .Select(i => ((i * Cell % Size) + (Cell / 2), (i * Cell / Size * Cell) + (Cell / 2))),
    ];

    public string Format { get; }

    /// <summary>With noise, and without the hot pixels.</summary>
    public Plane Clean { get; }

    public Plane Shot { get; }

    /// <summary>The hot pixels in the open sky. One within the light of a star may pass for a part of it.</summary>
    public (int X, int Y)[] Hot { get; }

    /// <summary>The stars that have lost a tenth or more of the light in their 3×3.</summary>
    public (int X, int Y)[] DimmedStars(Plane restored) =>
        [.. Stars.Where(at =>
            restored.Window(at.X, at.Y).Sum() - (9 * Sky) < 0.9 * (Clean.Window(at.X, at.Y).Sum() - (9 * Sky)))];

    /// <summary>The hot pixels that are still more than eight deviations too bright.</summary>
    public (int X, int Y)[] HotPixelsLeft(Plane restored) =>
        [.. Hot.Where(at => restored[at.X, at.Y] > Clean[at.X, at.Y] + (8 * Noise))];

    private static int DistanceFromStar(int x, int y) =>
        Math.Max(Math.Abs((x % Cell) - (Cell / 2)), Math.Abs((y % Cell) - (Cell / 2)));
}
