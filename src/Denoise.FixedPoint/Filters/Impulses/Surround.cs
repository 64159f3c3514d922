namespace Denoise.FixedPoint;

/// <summary>Five padded rows, with the one being made in the middle.</summary>
internal unsafe struct FiveRows<T>
    where T : unmanaged
{
    public T* FarAbove, Above, Middle, Below, FarBelow;
}

/// <summary>What the samples round a position say about it, without the sample itself.</summary>
/// <remarks>
/// All of it is means, distances and saturating sums of samples, so lanes as wide as the samples cannot overflow.
/// <code>
///         FarN
///      NW  N  NE
/// FarW W   ·   E FarE
///      SW  S  SE
///         FarS
/// </code></remarks>
internal unsafe struct Surround<V>
    where V : struct, ILanes<V>
{
    public V NW, N, NE, W, E, SW, S, SE, FarN, FarW, FarE, FarS;

    [MethodImpl(AggressiveInlining)]
    public static Surround<V> Load<T>(in FiveRows<T> rows, nint x)
        where T : unmanaged
    {
        Surround<V> around = LoadNear(rows, x);
        around.FarN = V.Load(rows.FarAbove + x);
        around.FarW = V.Load(rows.Middle + x - 2);
        around.FarE = V.Load(rows.Middle + x + 2);
        around.FarS = V.Load(rows.FarBelow + x);
        return around;
    }

    /// <summary>Leaves out the far samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Surround<V> LoadNear<T>(in FiveRows<T> rows, nint x)
        where T : unmanaged
    {
        Surround<V> around = default;
        around.NW = V.Load(rows.Above + x - 1);
        around.N = V.Load(rows.Above + x);
        around.NE = V.Load(rows.Above + x + 1);
        around.W = V.Load(rows.Middle + x - 1);
        around.E = V.Load(rows.Middle + x + 1);
        around.SW = V.Load(rows.Below + x - 1);
        around.S = V.Load(rows.Below + x);
        around.SE = V.Load(rows.Below + x + 1);
        return around;
    }

    /// <summary>The median of four.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Median(V a, V b, V c, V d) => V.Average(V.Max(V.Min(a, b), V.Min(c, d)), V.Min(V.Max(a, b), V.Max(c, d)));

    /// <summary>A level moved toward a target by at most a limit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Toward(V level, V target, V limit) =>
        V.Min(V.Max(target, V.SubtractOrZero(level, limit)), V.AddOrFull(level, limit));

    /// <summary>The mean step between adjacent neighbours, round the ring.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Contrast() => V.AverageDown(
        Mean(V.Distance(NW, N), V.Distance(N, NE), V.Distance(SW, S), V.Distance(S, SE)),
        Mean(V.Distance(NW, W), V.Distance(W, SW), V.Distance(NE, E), V.Distance(E, SE)));

    /// <summary>How far a level is from the nearest mean of two opposite neighbours. It is small on a thin line.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V DistanceFromLines(V level) => V.Min(
        V.Min(V.Distance(level, V.Average(W, E)), V.Distance(level, V.Average(N, S))),
        V.Min(V.Distance(level, V.Average(NW, SE)), V.Distance(level, V.Average(NE, SW))));

    /// <summary>The nearest four's mean, bent along a diagonal edge. It may pass white.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Smooth()
    {
        V diagonal = AlongDiagonal(out V corners, out _);
        return Corrected(Mean(W, E, N, S), V.Average(diagonal, corners), corners);
    }

    /// <summary>
    /// An interpolation that follows edges and continues the curvature of the outer samples. It may pass white.
    /// </summary>
    /// <param name="leastStep">The step along the best of the four directions.</param>
    [MethodImpl(AggressiveInlining)]
    public readonly V Sharp(out V leastStep)
    {
        V diagonal = AlongDiagonal(out V corners, out V diagonalStep);
        V rowStep = V.Average(V.Distance(NW, NE), V.Distance(SW, SE));
        V columnStep = V.Average(V.Distance(NW, SW), V.Distance(NE, SE));
        V row = V.Average(W, E), column = V.Average(N, S), nearest = V.AverageDown(row, column);
        V straight = Toward(nearest, V.Select(V.AtMost(rowStep, columnStep), row, column), V.Distance(rowStep, columnStep) >>> 3);
        leastStep = V.Min(V.Min(rowStep, columnStep), diagonalStep);
        V outer = V.Average(corners, V.AverageDown(corners, Mean(FarW, FarE, FarN, FarS)));
        return Corrected(straight, V.Average(nearest, diagonal), outer);
    }

    /// <summary>How badly <see cref="Sharp"/> may miss: curvature, the step along the best direction, and outer steps.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Roughness(V leastStep)
    {
        V curvature = Mean(
            V.Distance(N, V.Average(NW, NE)),
            V.Distance(S, V.Average(SW, SE)),
            V.Distance(W, V.Average(NW, SW)),
            V.Distance(E, V.Average(NE, SE)));
        V outward = Mean(V.Distance(N, FarN), V.Distance(S, FarS), V.Distance(W, FarW), V.Distance(E, FarE));
        return V.AverageDown(curvature, V.Average(leastStep, outward));
    }

    // Rounding up and then down leaves no bias.
    [MethodImpl(AggressiveInlining)]
    private static V Mean(V a, V b, V c, V d) => V.AverageDown(V.Average(a, b), V.Average(c, d));

    [MethodImpl(AggressiveInlining)]
    private static V Corrected(V level, V plus, V minus) =>
        V.SubtractOrZero(V.AddOrFull(level, V.SubtractOrZero(plus, minus)), V.SubtractOrZero(minus, plus));

    // The corners' mean, moved toward the diagonal with the smaller step by at most half the steps' difference.
    [MethodImpl(AggressiveInlining)]
    private readonly V AlongDiagonal(out V corners, out V leastStep)
    {
        V falling = V.Average(NW, SE), fallingStep = V.Average(V.Distance(W, S), V.Distance(N, E));
        V rising = V.Average(NE, SW), risingStep = V.Average(V.Distance(W, N), V.Distance(S, E));
        corners = V.AverageDown(falling, rising);
        leastStep = V.Min(fallingStep, risingStep);
        V better = V.Select(V.Equal(leastStep, fallingStep), falling, rising);
        return Toward(corners, better, V.Distance(fallingStep, risingStep) >>> 1);
    }
}
