using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Testing;

namespace Benchmarks;

/// <summary>The frames that are timed: a detailed photograph, tiled, with new noise in each frame.</summary>
internal static class Scene
{
    public const string Grain = "gaussian:sigma=15", Mixed = "gaussian:sigma=15,salt-pepper:density=0.1";

    /// <summary>A temporal filter would take a frame that repeats for a frozen camera, so it gets this many in turn.</summary>
    public const int DistinctFrames = 8;

    private const int PanPixels = 2;

    private static readonly Plane Photograph = PlaneFiles.ReadGray("tests/data/public/astronaut.png");
    private static readonly Dictionary<(string Noise, int White, int Number, int Plane, int Shift), Plane> Tiles = [];

    /// <summary>Fills a frame of whole samples, in planes. A panning camera sweeps to and fro over the distinct frames.</summary>
    public static void Draw(Span<byte> frame, FrameLayout layout, string noise = Grain, int number = 0, bool pans = false)
    {
        int white = layout.Format.MaxValue, shift = pans ? PanPixels * Math.Min(number, DistinctFrames - number) : 0;
        for (int plane = 0; plane < layout.Format.PlaneCount; plane++)
        {
            var tile = Tile(noise, white, number, plane, shift);
            for (int y = 0; y < layout.PlaneHeight(plane); y++)
            {
                var row = frame.Slice((int)layout.PlaneOffset(plane) + (y * layout.PlaneStride(plane)), layout.RowBytes(plane));
                for (int i = 0, bytes = white > byte.MaxValue ? 2 : 1; i < row.Length; i++)
                {
                    row[i] = (byte)((int)tile[i / bytes % tile.Width, y % tile.Height] >> (8 * (i % bytes)));
                }
            }
        }
    }

    private static Plane Tile(string noise, int white, int number, int plane, int shift)
    {
        var key = (noise, white, number, plane, shift);
        if (!Tiles.TryGetValue(key, out var tile))
        {
            // Chroma is the same picture at half the size and a quarter of the contrast.
            int step = plane == 0 ? 1 : 2, side = Photograph.Width;
            var clean = new Plane(side / step, side / step, white).Map((x, y) =>
            {
                double level = Photograph[((step * x) + shift) % side, step * y];
                return (plane == 0 ? level : 96 + (level / 4)) * white / 255;
            });
            Tiles[key] = tile = NoiseChain.Parse(noise).Apply(clean, seed: 1, plane, number);
        }

        return tile;
    }
}
