namespace Denoise.FixedPoint;

// Each pass judges the noisy sample afresh, against its neighbours as the pass before left them. A threshold that saturates
// is above all evidence, and a limit that saturates reaches every target, so saturation never shows.

/// <summary>Moves an outlier toward the median of its nearest four, which other outliers cannot drag.</summary>
internal readonly unsafe struct RoughKernel<T, V>(FiveRows<T> rows, T* noisy, ImpulsePass pass) : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _floor = V.Of(pass.Floor);
    private readonly byte _gainQ4 = pass.GainQ4;

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        var around = Surround<V>.LoadNear(rows, x);
        V level = V.Load(noisy + x), median = Surround<V>.Median(around.W, around.E, around.N, around.S);
        V evidence = V.Average(V.Distance(level, median), around.DistanceFromLines(level));
        evidence = V.SubtractOrZero(V.SubtractOrZero(evidence, _floor), V.ScaleOrFull(around.Contrast(), _gainQ4));
        return Surround<V>.Toward(level, median, V.AddOrFull(evidence, evidence));
    }
}

/// <summary>
/// The last pass's first half: the level that the neighbours expect. It leaves the threshold in a row of its own.
/// </summary>
internal readonly unsafe struct ExpectKernel<T, V>(FiveRows<T> rows, T* thresholds, ImpulsePass pass, ImpulsePlan plan)
    : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _floor = V.Of(pass.Floor), _black = V.Of(plan.Range.Black), _white = V.Of(plan.Range.White);
    private readonly byte _gainQ4 = pass.GainQ4;

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        var around = Surround<V>.Load(rows, x);

        // The range was measured on some rows of an earlier frame, so a level outside it is no evidence.
        V level = V.Load(rows.Middle + x);
        V expected = Lane.Clamp(around.Sharp(out V leastStep), V.Min(_black, level), V.Max(_white, level));
        V.Store(thresholds + x, V.AddOrFull(_floor, V.ScaleOrFull(around.Roughness(leastStep), _gainQ4)));
        return expected;
    }
}

/// <summary>Moves an outlier toward the expected level: not at all up to the threshold, and fully when far past it.</summary>
internal readonly unsafe struct ReplaceKernel<T, V>(FiveRows<T> rows, T* noisy, T* expectations, T* thresholds) : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        V level = V.Load(noisy + x), expected = V.Load(expectations + x), miss = V.Distance(level, expected);
        V evidence = V.Average(miss, V.Average(miss, Surround<V>.LoadNear(rows, x).DistanceFromLines(level)));
        evidence = V.SubtractOrZero(evidence, V.Load(thresholds + x));
        return Surround<V>.Toward(level, expected, V.AddOrFull(evidence, evidence >>> 1));
    }
}

/// <summary>
/// Flips back whichever of an outlier's top four bits brings it nearest the expected level. That is mostly exact.
/// </summary>
internal readonly unsafe struct FlipKernel<T, V>(FiveRows<T> rows, T* noisy, T* expectations, T* thresholds, ImpulsePlan plan)
    : IPaddedKernel<V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _first = V.Of(plan.Range.TopBit), _second = V.Of(plan.Range.TopBit >> 1);
    private readonly V _third = V.Of(plan.Range.TopBit >> 2), _fourth = V.Of(plan.Range.TopBit >> 3);
    private readonly V _maxValue = V.Of(plan.MaxValue);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        V level = V.Load(noisy + x), expected = V.Load(expectations + x), threshold = V.Load(thresholds + x);
        V flipped = level ^ _first, remaining = V.Distance(flipped, expected);
        KeepNearer(level ^ _second, expected, ref flipped, ref remaining);
        KeepNearer(level ^ _third, expected, ref flipped, ref remaining);
        KeepNearer(level ^ _fourth, expected, ref flipped, ref remaining);
        V evidence = V.Average(V.Distance(level, expected), Surround<V>.LoadNear(rows, x).DistanceFromLines(level));

        // Where no single bit explains a clear outlier, several were hit.
        V repaired = V.Select(V.AtMost(remaining, V.AddOrFull(threshold, threshold)), V.Min(flipped, _maxValue), expected);
        return V.Select(V.AtMost(V.SubtractOrZero(evidence, threshold), remaining), level, repaired);
    }

    [MethodImpl(AggressiveInlining)]
    private static void KeepNearer(V candidate, V expected, ref V best, ref V distance)
    {
        V least = V.Min(distance, V.Distance(candidate, expected));
        best = V.Select(V.Equal(least, distance), best, candidate);
        distance = least;
    }
}
