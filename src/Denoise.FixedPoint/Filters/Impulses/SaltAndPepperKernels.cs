namespace Denoise.FixedPoint;

/// <summary>
/// Turns salt and pepper into holes, which are 0. An extreme with more equal neighbours than chance gives is picture, and a
/// true 0 becomes 1 until the holes are filled.
/// </summary>
/// <remarks>Beyond the plane's edges the rows must hold a level that is neither extreme.</remarks>
internal readonly unsafe struct MarkKernel<T, V>(FiveRows<T> rows, T* top, T* bottom, ImpulsePlan plan) : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _black = V.Of(plan.Range.Black), _white = V.Of(plan.Range.White), _one = V.Of(1);
    private readonly V _blackWide = V.Of(plan.ForBlack.Wide), _blackClose = V.Of(plan.ForBlack.Close);
    private readonly V _whiteWide = V.Of(plan.ForWhite.Wide), _whiteClose = V.Of(plan.ForWhite.Close);
    private readonly V _blackLine = V.Of(plan.ForBlack.Line), _whiteLine = V.Of(plan.ForWhite.Line);
    private readonly V _blackLeast = V.Of(plan.ForBlack.LeastClose), _whiteLeast = V.Of(plan.ForWhite.LeastClose);

    // Masks are −1, so these sums are minus the counts, which reach 24 at most.
    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        T* farAbove = rows.FarAbove + x, above = rows.Above + x, middle = rows.Middle + x;
        T* below = rows.Below + x, farBelow = rows.FarBelow + x;
        V c = V.Load(middle);
        V row = Two(c, middle - 1, middle + 1), column = Two(c, above, below);
        V close = row + column + Two(c, above - 1, above + 1) + Two(c, below - 1, below + 1);
        V isBlack = V.Equal(c, _black), isExtreme = isBlack | V.Equal(c, _white);
        V mayStay = isExtreme & V.AtMost(V.Select(isBlack, _blackLeast, _whiteLeast), default(V) - close);
        if (!V.Any(mayStay))
        {
            return V.AndNot(V.Max(c, _one), isExtreme);
        }

        V farRow = Two(c, middle - 2, middle + 2), farColumn = Two(c, farAbove, farBelow);
        V wide = close + farRow + farColumn + Two(c, above - 2, above + 2) + Two(c, below - 2, below + 2)
            + Two(c, farAbove - 2, farAbove - 1) + Two(c, farAbove + 1, farAbove + 2)
            + Two(c, farBelow - 2, farBelow - 1) + Two(c, farBelow + 1, farBelow + 2);
        V line = V.Max(
            default(V) - row - farRow - Two(c, middle - 3, middle + 3),
            default(V) - column - farColumn - Two(c, top + x, bottom + x));

        V lacking = V.Min(
            V.Min(
                V.SubtractOrZero(V.Select(isBlack, _blackWide, _whiteWide), default(V) - wide),
                V.SubtractOrZero(V.Select(isBlack, _blackClose, _whiteClose), default(V) - close)),
            V.SubtractOrZero(V.Select(isBlack, _blackLine, _whiteLine), line));
        return V.AndNot(V.Max(c, _one), V.AndNot(isExtreme, mayStay & V.Equal(lacking, default)));
    }

    [MethodImpl(AggressiveInlining)]
    private static V Two(V level, T* first, T* second) => V.Equal(level, V.Load(first)) + V.Equal(level, V.Load(second));
}

/// <summary>
/// Gives a hole the mean of its known nearest neighbours, or else of its known corners. Otherwise it stays a hole.
/// </summary>
internal readonly unsafe struct FillKernel<T, V>(FiveRows<T> rows) : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        var around = Surround<V>.LoadNear(rows, x);
        V nearest = Down(Up(around.W, around.E), Up(around.N, around.S));
        V corners = Down(Up(around.NW, around.SE), Up(around.NE, around.SW));
        return OrElse(V.Load(rows.Middle + x), OrElse(nearest, corners));
    }

    [MethodImpl(AggressiveInlining)]
    public static V OrElse(V level, V fallback) => level | (fallback & V.Equal(level, default));

    [MethodImpl(AggressiveInlining)]
    private static V Up(V a, V b) => V.Select(V.Equal(V.Min(a, b), default), a | b, V.Average(a, b));

    [MethodImpl(AggressiveInlining)]
    private static V Down(V a, V b) => V.Select(V.Equal(V.Min(a, b), default), a | b, V.AverageDown(a, b));
}

/// <summary>
/// The last fill. It gives a true 0 its level back, and a hole that nothing reached the level of a saturated area.
/// </summary>
internal readonly unsafe struct LastFillKernel<T, V>(FiveRows<T> rows, T* noisy, T* marked, ImpulsePass pass, ImpulsePlan plan)
    : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly FillKernel<T, V> _fill = new(rows);
    private readonly V _one = V.Of(1), _black = V.Of(plan.Range.Black), _clipped = V.Of(pass.Floor);
    private readonly V _leastUnreached = V.Of(plan.Unreached ?? 0), _mostUnreached = V.Of(plan.Unreached ?? plan.Range.White);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        V level = V.Load(noisy + x), filled = _fill.At(x);
        filled = V.AndNot(
            FillKernel<T, V>.OrElse(filled, Lane.Clamp(level, _leastUnreached, _mostUnreached)), V.Equal(filled, _one));
        return Hole.Repaired(V.Load(marked + x), level, V.Max(filled, _black), _clipped);
    }
}

/// <summary>Moves each filled hole to its neighbours' <see cref="Surround{V}.Smooth"/> level.</summary>
internal readonly unsafe struct SmoothKernel<T, V>(FiveRows<T> rows, T* marked, ImpulsePlan plan) : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _black = V.Of(plan.Range.Black), _white = V.Of(plan.Range.White);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x) => V.Select(
        V.Equal(V.Load(marked + x), default),
        Lane.Clamp(Surround<V>.LoadNear(rows, x).Smooth(), _black, _white),
        V.Load(rows.Middle + x));
}

/// <summary>Moves each filled hole all or half of the way to its neighbours' <see cref="Surround{V}.Sharp"/> level.</summary>
internal readonly unsafe struct SharpenKernel<T, V>(FiveRows<T> rows, T* noisy, T* marked, ImpulsePass pass, ImpulsePlan plan)
    : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _black = V.Of(plan.Range.Black), _white = V.Of(plan.Range.White);
    private readonly V _isHalfStep = V.Of(pass.IsHalfStep ? -1 : 0), _clipped = V.Of(pass.Floor);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        V level = Lane.Clamp(Surround<V>.Load(rows, x).Sharp(out _), _black, _white);
        level = V.Select(_isHalfStep, V.AverageDown(level, V.Load(rows.Middle + x)), level);
        return Hole.Repaired(V.Load(marked + x), V.Load(noisy + x), level, _clipped);
    }
}

internal static class Hole
{
    /// <summary>A hole's repair, unless that is so near its own level that grain may have been clipped there.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Repaired<V>(V mark, V original, V repair, V clipped)
        where V : struct, ILanes<V> =>
        V.Select(V.AndNot(V.Equal(mark, default), V.AtMost(V.Distance(repair, original), clipped)), repair, original);
}
