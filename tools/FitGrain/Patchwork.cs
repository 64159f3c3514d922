using Denoise.Reference;

namespace FitGrain;

/// <summary>
/// A small picture with much variety: patches of photographs, and of drawn shapes for their clean edges and flat areas.
/// </summary>
internal static class Patchwork
{
    private const int Side = 64, Columns = 6, Rows = 5, Seam = 6;

    public static Plane Of(IReadOnlyList<Plane> photographs, int seed)
    {
        var random = SeededRandom.For(seed);
        Plane[] patches =
        [
            .. Enumerable.Range(0, Columns * Rows)
                .Select(i => i % 5 == 4 ? Shapes(random) : Cut(photographs[(i + seed) % photographs.Count], random)),
        ];
        return new Plane(Columns * Side, Rows * Side)
            .Map((x, y) => patches[(y / Side * Columns) + (x / Side)][x % Side, y % Side]);
    }

    /// <summary>Each patch's errors away from its seams, which no photograph has.</summary>
    public static IEnumerable<double[]> Errors(Plane result, Plane clean) => Enumerable.Range(0, Columns * Rows).Select(patch =>
    {
        int left = (patch % Columns * Side) + Seam, top = (patch / Columns * Side) + Seam;
        return new Plane(Side - (2 * Seam), Side - (2 * Seam))
            .Map((x, y) => result[left + x, top + y] - clean[left + x, top + y]).Samples;
    });

    // Halving a large scan also halves its own grain, which would otherwise count as detail to keep.
    private static Plane Cut(Plane photograph, SeededRandom random)
    {
        var source = photograph.Width > 256 && random.Chance(0.5) ? Shrunk(photograph, 2) : photograph;
        int left = random.Level(source.Width - Side), top = random.Level(source.Height - Side);
        return new Plane(Side, Side).Map((x, y) => source[left + x, top + y]);
    }

    /// <summary>Discs and bars that cover each other, with the many small and few large sizes that scenes have.</summary>
    private static Plane Shapes(SeededRandom random)
    {
        const int Fine = 3, Size = Fine * Side;
        var canvas = new Plane(Size, Size).Map((_, _) => 128);
        for (int shape = 0; shape < 100; shape++)
        {
            double radius = Math.Min(12 / Math.Sqrt(random.Uniform()), Size / 2);
            double aspect = random.Chance(0.5) ? 0 : random.Uniform();
            double centreX = Size * random.Uniform(), centreY = Size * random.Uniform(), level = 128 + (40 * random.Gaussian());
            var (sin, cos) = Math.SinCos(Math.PI * random.Uniform());
            canvas = canvas.Map((x, y) =>
            {
                double along = ((x - centreX) * cos) + ((y - centreY) * sin);
                double across = ((y - centreY) * cos) - ((x - centreX) * sin);
                bool inside = aspect == 0
                    ? double.Hypot(along, across) < radius
                    : Math.Abs(along) < 2 * radius && Math.Abs(across) < aspect * radius;
                return inside ? Math.Clamp(level + (along / 10), 0, 255) : canvas[x, y];
            });
        }

        // No lens is perfectly sharp.
        return Shrunk(canvas.Map((x, y) => canvas.Window(x, y).Mean()), Fine);
    }

    private static Plane Shrunk(Plane plane, int by) => new Plane(plane.Width / by, plane.Height / by)
        .Map((x, y) => Enumerable.Range(0, by * by).Average(i => plane[(x * by) + (i % by), (y * by) + (i / by)]));
}
