using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>The costs of a move, and of those one sample further each way.</summary>
internal readonly record struct Costs(int Here, int Left, int Right, int Up, int Down);

/// <summary>
/// Holds a block against its moved history. A cost is a sum of absolute differences. Each column's saturates alone, at 8
/// deviations a sample or more, so a cost is under 2^20 and every lane width agrees on it.
/// </summary>
internal static unsafe class BlockMatch<V>
    where V : struct, ILanes<V>
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static int Cost(BlockRow row, nint x, WholeMove move)
    {
        short** working = row.Working, means = row.Means + move.Down;
        nint height = row.Height, right = move.Right;
        int total = 0;
        for (nint end = x + Block; x < end; x += V.Count)
        {
            V sum = default;
            for (nint y = 0, moved = x + right; y < height; y += 2)
            {
                V upper = V.Abs(V.Load(working[y] + x) - V.Load(means[y] + moved));
                V lower = V.Abs(V.Load(working[y + 1] + x) - V.Load(means[y + 1] + moved));
                sum = V.AddOrFull(sum, V.AddOrFull(upper, lower));
            }

            total += V.Total(sum);
        }

        return total;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Costs CostsAround(BlockRow row, nint x, WholeMove move)
    {
        short** working = row.Working, means = row.Means + move.Down;
        nint height = row.Height;
        int here = 0, left = 0, right = 0, up = 0, down = 0;
        for (nint end = x + Block; x < end; x += V.Count)
        {
            nint moved = x + move.Right;
            short* line = means[0] + moved;
            V ofHere = default, ofLeft = default, ofRight = default, ofUp = default, ofDown = default;
            V above = V.Load(means[-1] + moved), middle = V.Load(line);
            for (nint y = 0; y < height; y++)
            {
                V sample = V.Load(working[y] + x);
                ofLeft = V.AddOrFull(ofLeft, V.Abs(sample - V.Load(line - 1)));
                ofRight = V.AddOrFull(ofRight, V.Abs(sample - V.Load(line + 1)));
                ofUp = V.AddOrFull(ofUp, V.Abs(sample - above));
                ofHere = V.AddOrFull(ofHere, V.Abs(sample - middle));
                line = means[y + 1] + moved;
                above = middle;
                middle = V.Load(line);
                ofDown = V.AddOrFull(ofDown, V.Abs(sample - middle));
            }

            (here, left, right) = (here + V.Total(ofHere), left + V.Total(ofLeft), right + V.Total(ofRight));
            (up, down) = (up + V.Total(ofUp), down + V.Total(ofDown));
        }

        return new(here, left, right, up, down);
    }

    /// <summary>Writes the differences of all blocks from their unmoved history, and each column's cost.</summary>
    /// <remarks>It goes along the rows, because a processor fetches the history ahead only when it is read in order.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void SubtractUnmoved(BlockRow row)
    {
        short* costs = row.ColumnCosts;
        new Span<short>(costs, row.Width).Clear();
        for (int y = 0; y < row.Height; y += 2)
        {
            short* upper = row.Working[y], oldUpper = row.Means[y], ofUpper = row.Differences[y];
            short* lower = row.Working[y + 1], oldLower = row.Means[y + 1], ofLower = row.Differences[y + 1];
            for (nint x = 0, width = row.Width; x < width; x += V.Count)
            {
                V a = V.Load(upper + x) - V.Load(oldUpper + x), b = V.Load(lower + x) - V.Load(oldLower + x);
                V cost = V.AddOrFull(V.Load(costs + x), V.AddOrFull(V.Abs(a), V.Abs(b)));
                V.Store(ofUpper + x, a);
                V.Store(ofLower + x, b);
                V.Store(costs + x, cost);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static int UnmovedCost(BlockRow row, nint x)
    {
        int total = 0;
        for (nint i = 0; i < Block; i += V.Count)
        {
            total += V.Total(V.Load(row.ColumnCosts + x + i));
        }

        return total;
    }

    /// <summary>Writes one block's differences from its moved history.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Subtract(BlockRow row, nint x, WholeMove move)
    {
        short** working = row.Working, differences = row.Differences, means = row.Means + move.Down;
        nint height = row.Height, right = move.Right;
        for (nint end = x + Block; x < end; x += V.Count)
        {
            for (nint y = 0, moved = x + right; y < height; y++)
            {
                V.Store(differences[y] + x, V.Load(working[y] + x) - V.Load(means[y] + moved));
            }
        }
    }

    /// <summary>Writes the differences from a history that lies between samples, by cubic interpolation.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Subtract(BlockRow row, nint x, Move move)
    {
        float left = MathF.Floor(move.Right), top = MathF.Floor(move.Down);
        Cubic across = new(move.Right - left), down = new(move.Down - top);
        short** working = row.Working, differences = row.Differences, means = row.Means + (int)top;
        nint height = row.Height, right = (int)left;
        for (nint end = x + Block; x < end; x += V.Count)
        {
            nint moved = x + right;
            V a = across.At(means[-1] + moved), b = across.At(means[0] + moved), c = across.At(means[1] + moved);
            for (nint y = 0; y < height; y++)
            {
                V d = across.At(means[y + 2] + moved);
                V.Store(differences[y] + x, V.Load(working[y] + x) - down.Of(a, b, c, d));
                a = b;
                b = c;
                c = d;
            }
        }
    }

    /// <summary>Keys' cubic between the middle two of four values. It weighs their differences, so values may wrap.</summary>
    private readonly struct Cubic
    {
        private readonly V _beforeQ15, _nextQ15, _afterQ15;

        [MethodImpl(AggressiveInlining)]
        public Cubic(float t)
        {
            float lobe = CubicSharpness * t * (1 - t), before = -lobe * (1 - t), after = -lobe * t;
            _beforeQ15 = V.Of((int)(before * short.MaxValue));
            _nextQ15 = V.Of((int)(((t * t * (3 - t - t)) - before) * short.MaxValue));
            _afterQ15 = V.Of((int)(after * short.MaxValue));
        }

        [MethodImpl(AggressiveInlining)]
        public V Of(V a, V b, V c, V d) =>
            b + V.MultiplyQ15(c - b, _nextQ15) + (V.MultiplyQ15(a - b, _beforeQ15) + V.MultiplyQ15(d - b, _afterQ15));

        [MethodImpl(AggressiveInlining)]
        public V At(short* b) => Of(V.Load(b - 1), V.Load(b), V.Load(b + 1), V.Load(b + 2));
    }
}
