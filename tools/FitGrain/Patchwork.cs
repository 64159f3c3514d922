using Denoise.Reference;

namespace FitGrain;

/// <summary>A small picture with much variety: three patches of each photograph, and a row of drawn night skies.</summary>
internal static class Patchwork
{
    private const int Side = 64, Columns = 6, Seam = 6;

    /// <summary>Photographs have no stars, and a fit to them alone would take faint ones for grain.</summary>
    public static Plane Of(IReadOnlyList<Plane> photographs, double sigma, int seed)
    {
        var random = SeededRandom.For(seed);
        Plane[] patches =
        [
            .. photographs.Concat(photographs).Concat(photographs).Select(photograph => Cut(photograph, random)),
            .. Enumerable.Range(0, Columns).Select(_ => Sky(sigma, random)),
        ];
        return new Plane(Columns * Side, patches.Length / Columns * Side)
            .Map((x, y) => patches[(y / Side * Columns) + (x / Side)][x % Side, y % Side]);
    }

    /// <summary>Where each patch's samples lie, away from its seams, which no photograph has.</summary>
    public static int[][] Insides(Plane patchwork)
    {
        var inside = Enumerable.Range(Seam, Side - (2 * Seam));
        return
        [
            .. Enumerable.Range(0, patchwork.Samples.Length / Side / Side).Select(patch => inside
                .SelectMany(
                    y => inside.Select(x => (((patch / Columns * Side) + y) * patchwork.Width) + (patch % Columns * Side) + x))
                .ToArray()),
        ];
    }

    // Halving a scan also halves its own grain, which would otherwise count as detail to keep. Enlarging it makes it as soft as
    // the picture of a small lens.
    private static Plane Cut(Plane photograph, SeededRandom random)
    {
        double pitch = random.Chance(1 / 3.0) ? 0.7 : random.Chance(0.25) ? 2 : 1, start = pitch == 2 ? 0.5 : 0;
        int left = random.Level(photograph.Width - (2 * Side)), top = random.Level(photograph.Height - (2 * Side));
        return new Plane(Side, Side).Map((x, y) => Between(photograph, left + start + (x * pitch), top + start + (y * pitch)));
    }

    private static double Between(Plane plane, double x, double y)
    {
        double Along(int row) => double.Lerp(plane[(int)x, row], plane[(int)x + 1, row], x % 1);
        return double.Lerp(Along((int)y), Along((int)y + 1), y % 1);
    }

    /// <summary>Stars from sharp to soft, with peaks of 4 to 32 deviations of the noise.</summary>
    private static Plane Sky(double sigma, SeededRandom random)
    {
        double width = 0.5 + (0.7 * random.Uniform());
        var stars = Enumerable.Range(0, 16)
            .Select(_ =>
                (X: Side * random.Uniform(), Y: Side * random.Uniform(), Peak: sigma * Math.Pow(2, 2 + (3 * random.Uniform()))))
            .ToArray();
        return new Plane(Side, Side).Map((x, y) =>
            100 + stars.Sum(star => star.Peak * Math.Exp(-Math.Pow(double.Hypot(x - star.X, y - star.Y) / width, 2) / 2)));
    }
}
