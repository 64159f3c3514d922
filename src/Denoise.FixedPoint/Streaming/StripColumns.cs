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
        int halo = (reach + HaloAlignment - 1) & -HaloAlignment;
        int count = Math.Clamp(width / Math.Max(2 * OwnedAlignment, 4 * halo), 1, threads);
        return [.. Enumerable.Range(0, count).Select(i => Around(Boundary(i), Boundary(i + 1)))];

        int Boundary(int i) => i == count ? width : (((int)((long)width * i / count)) + (OwnedAlignment / 2)) & -OwnedAlignment;

        StripColumns Around(int first, int end) => new(Math.Max(0, first - halo), first, end, Math.Min(width, end + halo));
    }
}
