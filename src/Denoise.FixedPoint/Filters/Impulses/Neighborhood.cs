using System.Runtime.Intrinsics;

namespace Denoise.FixedPoint;

/// <summary>The middle of eight levels, in Q6.</summary>
/// <param name="ThirdQ6">The third lowest.</param>
/// <param name="MedianQ6">The mean of the fourth and the fifth.</param>
/// <param name="SixthQ6">The third highest.</param>
/// <param name="HighestQ6">The highest.</param>
internal readonly record struct Middle(int ThirdQ6, int MedianQ6, int SixthQ6, int HighestQ6)
{
    /// <summary>About one deviation of noise, and more on a slope or in texture.</summary>
    public int SpreadQ6 => SixthQ6 - ThirdQ6;

    /// <summary>The level beneath hot pixels. Where they are dense, half of eight pixels may be hot.</summary>
    public int GroundQ6(bool isCrowded) => isCrowded ? ThirdQ6 : MedianQ6;
}

/// <summary>The pixels round one that a vector pass has singled out. Few are, so each is judged alone.</summary>
/// <remarks>
/// Levels are in Q6, in which every mean and share that the judgements take is exact. A 16-bit level then has 22 bits, which
/// leaves room for sums and small multiples.
/// </remarks>
internal unsafe struct Neighborhood<T>(T** ownRows, T** otherRows, int spacing, int x, int y, int width, int height)
    where T : unmanaged
{
    public const int OneQ6 = 64;

    /// <summary>Above every level.</summary>
    public const int BeyondAllQ6 = OneQ6 << 16;

    // The centre's place in the rows of its own phase, that of the pixel to its right in the other's, and two pixels in both.
    private readonly nint _own = x >> (spacing - 1), _other = (x + 1) >> (spacing - 1), _twoPixels = 3 - spacing;
    private int _scale = OneQ6;

    /// <inheritdoc cref="SensorRows{T}.Spacing"/>
    public readonly int Spacing => spacing;

    /// <summary>Whether levels are negated, so that a dark pixel is judged as a bright one.</summary>
    public bool IsNegative
    {
        readonly get => _scale < 0;
        set => _scale = value ? -OneQ6 : OneQ6;
    }

    /// <summary>The level in Q6 at an offset in pixels.</summary>
    public readonly int this[int right, int down]
    {
        [MethodImpl(AggressiveInlining)]
        get => _scale * (int)Lane.Extend(
            ((right & 1) == 0 ? ownRows[down] + _own : otherRows[down] + _other)[(right >> 1) * _twoPixels]);
    }

    /// <summary>Whether an offset is a pixel of its own, and not the mirror image of one.</summary>
    public readonly bool Holds(int right, int down) => (uint)(x + right) < (uint)width && (uint)(y + down) < (uint)height;

    /// <summary>The sample nearest to a level, which may be negated.</summary>
    public static T Sample(int levelQ6) => Lane.Truncate<T>((Math.Abs(levelQ6) + (OneQ6 / 2)) / OneQ6);

    /// <summary>The corners and the middles of the sides of a square.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Middle Square(int radius) => MiddleOf(
        this[-radius, -radius], this[0, -radius], this[radius, -radius], this[-radius, 0],
        this[radius, 0], this[-radius, radius], this[0, radius], this[radius, radius]);

    /// <summary>Two offsets and their mirror images in both axes.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Middle Mirrored(int right, int down, int secondRight, int secondDown) => MiddleOf(
        this[right, down], this[-right, down], this[right, -down], this[-right, -down],
        this[secondRight, secondDown], this[-secondRight, secondDown],
        this[secondRight, -secondDown], this[-secondRight, -secondDown]);

    /// <summary>
    /// The means of the eight pairs of opposite pixels, of the centre's colour, on the rim of a 9×9. A slope cancels.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly Middle Ring() => MiddleOf(
        Opposite(4, -4), Opposite(4, -2), Opposite(4, 0), Opposite(4, 2),
        Opposite(4, 4), Opposite(2, 4), Opposite(0, 4), Opposite(-2, 4));

    /// <summary>The median of the nearest four of the centre's colour.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly int MedianOfNearest()
    {
        int west = this[-spacing, 0], east = this[spacing, 0], north = this[0, -spacing], south = this[0, spacing];
        Sort(ref west, ref east, ref north, ref south);
        return (east + north) / 2;
    }

    /// <summary>The range of the four means of opposite neighbours of the centre's colour. It is 0 on any slope.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly int Bend()
    {
        int row = this[-spacing, 0] + this[spacing, 0], column = this[0, -spacing] + this[0, spacing];
        int falling = this[-spacing, -spacing] + this[spacing, spacing];
        int rising = this[spacing, -spacing] + this[-spacing, spacing];
        Sort(ref row, ref column, ref falling, ref rising);
        return (rising - row) / 2;
    }

    /// <summary>Eight samples two pixels apart along a row, from an even offset. They are never negated.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vector128<ushort> EveryOther(int right, int down)
    {
        T* first = ownRows[down] + _own + ((right >> 1) * _twoPixels);
        var samples = Vector128.Load(first);
        return (sizeof(T), spacing) switch
        {
            (1, 1) => samples.AsUInt16() & Vector128.Create((ushort)byte.MaxValue),
            (1, _) => Vector128.WidenLower(samples.AsByte()),
            (_, 1) => Vector128.Narrow(samples.AsUInt32(), Vector128.Load(first + 8).AsUInt32()),
            _ => samples.AsUInt16(),
        };
    }

    /// <summary>
    /// Counts the pixels within some levels in 17 rows of 32, from 16 to the left of the centre. Not for a mosaic.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly int CountWithin((int LeastQ6, int MostQ6) levels)
    {
        if (!TryBound(levels, out var from, out var span))
        {
            return 0;
        }

        // A mask is −1, and no lane counts more than 68.
        Vector128<T> counts = default;
        for (int down = -SensorRows<T>.Radius; down <= SensorRows<T>.Radius; down++)
        {
            T* center = ownRows[down] + _own;
            counts -= Within(center - 16, from, span) + Within(center, from, span);
            if (sizeof(T) == 2)
            {
                counts -= Within(center - 8, from, span) + Within(center + 8, from, span);
            }
        }

        return Vector128.Sum(
            sizeof(T) == 1 ? Vector128.WidenLower(counts.AsByte()) + Vector128.WidenUpper(counts.AsByte()) : counts.AsUInt16());
    }

    /// <summary>Sets a bit for each pixel that <see cref="CountWithin"/> counts, with the leftmost of a row lowest.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly void MarkWithin((int LeastQ6, int MostQ6) levels, Span<uint> rows)
    {
        bool isAny = TryBound(levels, out var from, out var span);
        for (int i = 0; i < rows.Length; i++)
        {
            T* center = ownRows[i - SensorRows<T>.Radius] + _own;
            uint bits = Within(center - 16, from, span).ExtractMostSignificantBits()
                | (Within(center, from, span).ExtractMostSignificantBits() << 16);
            if (sizeof(T) == 2)
            {
                bits |= (Within(center - 8, from, span).ExtractMostSignificantBits() << 8)
                    | (Within(center + 8, from, span).ExtractMostSignificantBits() << 24);
            }

            rows[i] = isAny ? bits : 0;
        }
    }

    /// <summary>
    /// Whether a pixel within some levels touches two others, in a range of rows and the 16 columns from 8 to the left.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly bool HasStroke((int LeastQ6, int MostQ6) levels, int top, int bottom)
    {
        bool isAny = TryBound(levels, out var from, out var span);
        Vector128<T> strokes = default, two = Vector128<T>.One + Vector128<T>.One;
        for (nint left = _own - 8; left < _own + 8; left += Vector128<T>.Count)
        {
            // Each row's sum of three masks, which is minus their count.
            Vector128<T> above = default, middle = default, isMiddleWithin = default;
            for (int down = top - 1; down <= bottom + 1; down++)
            {
                T* first = ownRows[down] + left;
                var isWithin = Within(first, from, span);
                var below = Within(first - 1, from, span) + isWithin + Within(first + 1, from, span);
                strokes |= isMiddleWithin & Vector128.GreaterThan(-(above + middle + below), two);
                (above, middle, isMiddleWithin) = (middle, below, down < top ? default : isWithin);
            }
        }

        return isAny && strokes != default;
    }

    // A level below the least wraps round to above the span.
    [MethodImpl(AggressiveInlining)]
    private static Vector128<T> Within(T* first, Vector128<T> from, Vector128<T> span) =>
        Vector128.LessThanOrEqual(Vector128.Load(first) - from, span);

    // Returns whether any sample could be within the levels.
    [MethodImpl(AggressiveInlining)]
    private readonly bool TryBound((int LeastQ6, int MostQ6) levels, out Vector128<T> from, out Vector128<T> span)
    {
        var (leastQ6, mostQ6) = IsNegative ? (-levels.MostQ6, -levels.LeastQ6) : levels;
        int least = Math.Max((leastQ6 + OneQ6 - 1) >> 6, 0), most = Math.Min(mostQ6 >> 6, (1 << (8 * sizeof(T))) - 1);
        (from, span) = (Vector128.Create(Lane.Truncate<T>(least)), Vector128.Create(Lane.Truncate<T>(most - least)));
        return least <= most;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly int Opposite(int right, int down) => (this[right, down] + this[-right, -down]) / 2;

    // Two sorted fours, compared end against end, part into the lower four and the upper four.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static Middle MiddleOf(int a, int b, int c, int d, int e, int f, int g, int h)
    {
        Sort(ref a, ref b, ref c, ref d);
        Sort(ref e, ref f, ref g, ref h);
        Order(ref a, ref h);
        Order(ref b, ref g);
        Order(ref c, ref f);
        Order(ref d, ref e);
        Sort(ref a, ref b, ref c, ref d);
        Sort(ref e, ref f, ref g, ref h);
        return new(c, (d + e) / 2, f, h);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Sort(ref int a, ref int b, ref int c, ref int d)
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
    }

    // Without a branch, which noise would make unpredictable.
    [MethodImpl(AggressiveInlining)]
    private static void Order(ref int low, ref int high)
    {
        int shortfall = (high - low) & ((high - low) >> 31);
        (low, high) = (low + shortfall, high - shortfall);
    }
}
