namespace Denoise.FixedPoint;

/// <summary>
/// The frame columns of one thread's strip. It reads a halo beyond those it owns, wide enough that its false edges never
/// reach them.
/// </summary>
/// <remarks>
/// Strips are vertical because a stream then needs no more rows for more threads, and because a filter that recurses down its
/// columns stays exact.
/// </remarks>
internal readonly record struct StripColumns(int First, int OwnedFirst, int OwnedEnd, int End)
{
    // Whole cache lines between owners, and whole packed groups and mosaic cells in a halo.
    private const int OwnedAlignment = 64;
    private const int HaloAlignment = 16;

    public int Width => End - First;

    /// <summary>Up to <paramref name="threads"/> strips: fewer where halos would be a large part of the work.</summary>
    public static StripColumns[] Divide(int width, int reach, int threads)
    {
        // The two outer strips have only one halo, so they own a little more.
        int halo = Halo(reach), extra = halo / 2;
        int count = Math.Clamp(width / Math.Max(2 * OwnedAlignment, 5 * halo / 2), 1, threads);
        return [.. Enumerable.Range(0, count)
            .Select(i => new StripColumns(0, Boundary(i), Boundary(i + 1), width).Within(reach))];

        int Boundary(int i) => i == 0 ? 0
            : i == count ? width
            : (extra + (int)((long)(width - (2 * extra)) * i / count) + (OwnedAlignment / 2)) & -OwnedAlignment;
    }

    /// <summary>These columns, with no more of a halo than a reach needs.</summary>
    public StripColumns Within(int reach) =>
        this with { First = Math.Max(First, OwnedFirst - Halo(reach)), End = Math.Min(End, OwnedEnd + Halo(reach)) };

    private static int Halo(int reach) => (reach + HaloAlignment - 1) & -HaloAlignment;
}
