namespace Denoise.FixedPoint;

/// <summary>
/// Finds the level of least myriad cost in every lane: a descent, then a proof by branch and bound that nothing is lower.
/// </summary>
/// <remarks>
/// Lanes wait for each other but never affect each other, so every lane width gives the same level.
/// Levels are whole numbers here, and are shifted by the fraction bits only to be compared with samples.
/// </remarks>
internal struct MyriadSearch<V>
    where V : struct, ILanes<V>
{
    // Up to this many levels, trying each is quicker than ruling them out.
    private const int ShortRange = 40;

    /// <summary>Ascending, with the fraction bits.</summary>
    public Window<V> Samples;

    private V _k, _kSquared, _lowest, _highest, _best, _bestKey;
    private int _fractionBits;

    /// <param name="k">The linearity, above 0.</param>
    /// <param name="kSquared">Its square, which may be more exact.</param>
    /// <param name="fractionBits">Of the samples and of k.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public V Find<TSample>(V k, V kSquared, int fractionBits)
        where TSample : unmanaged
    {
        (_k, _kSquared, _fractionBits) = (k, kSquared, fractionBits);
        _lowest = Samples.NW >>> fractionBits;
        _highest = (Samples.SE + V.Of((1L << fractionBits) - 1)) >>> fractionBits;

        // Samples that span no more than 2k give the cost a single minimum, near their mean, and the descent cannot miss it.
        V doubtful = V.Less(k + k, (_highest - _lowest) << fractionBits);
        V isShort = V.AtMost(_highest - _lowest, V.Of(ShortRange));
        V mean = Lane.DivideBy9<TSample, V>((Samples.Sum() + V.Of(9L << (fractionBits - 1))) >>> fractionBits);
        _best = V.Select(doubtful, Samples.C >>> fractionBits, mean);
        _bestKey = Cost(_best);
        Descend(~(doubtful & isShort));
        for (V level = _lowest, lanes = doubtful & isShort; V.Any(lanes); level += V.Of(1))
        {
            Offer(level, Cost(V.Min(level, _highest)), lanes);
            lanes &= V.Less(level, _highest);
        }

        if (V.Any(V.AndNot(doubtful, isShort)))
        {
            Scan(V.AndNot(doubtful, isShort));
        }

        return _best;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private V Cost(V level) => MyriadCost.Key(ref Samples, level << _fractionBits, _kSquared, default, hasSlack: false);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private V Bound(V level, V floor, V slack) =>
        MyriadCost.Key(ref Samples, level << _fractionBits, floor, slack, hasSlack: true);

    /// <summary>
    /// Tries a step to each side. Steps double until one fails, and then halve, so a near minimum is found soonest.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Descend(V lanes)
    {
        for (V step = V.Of(1) & lanes, growing = lanes; V.Any(step);)
        {
            V active = V.Less(default, step), below = V.Max(_best - step, _lowest), above = V.Min(_best + step, _highest);
            V belowKey = Cost(below), aboveKey = Cost(above);
            growing &= Offer(below, belowKey, active) | Offer(above, aboveKey, active);
            step = V.Select(growing, step + step, step >>> 1);
        }
    }

    /// <summary>
    /// Walks up the levels in spans. A span that cannot hold anything better is skipped and the next is longer; otherwise it is
    /// halved, down to one level.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Scan(V lanes)
    {
        V one = V.Of(1), start = V.Select(lanes, _lowest, _highest + one), radius = (_highest - _lowest) >>> 3;
        for (V active = lanes; V.Any(active); active = V.AtMost(start, _highest))
        {
            radius = V.Min(radius, (_highest - start + one) >>> 1) & active;
            V middle = V.Min(start + radius, _highest), isSingle = V.Equal(radius, default);

            // The best level is within 1 of a stationary point β. By the inequality of the means, at a distance t from there
            // Π (k² − t² + (x − middle)²) is at most the cost at β. That bound is tight on a smooth floor, but needs t < k.
            // For a wider span, each sample is taken as near as the span lets it be.
            V reach = V.AndNot((radius + one) << _fractionBits, isSingle);
            V isNarrow = V.AtMost(reach, _k >>> 1);
            V key = Bound(middle, _kSquared - ((reach * reach) & isNarrow), V.AndNot(radius << _fractionBits, isNarrow));
            V improved = Offer(middle, key, active & isSingle);
            if (V.Any(improved))
            {
                Descend(improved);
            }

            V passed = isSingle | V.Less(_bestKey, key);
            start = V.Select(passed & active, middle + radius + one, start);
            radius = V.Select(passed, radius + (radius >>> 1) + one, radius >>> 1);
        }
    }

    /// <summary>Takes a level that costs less, or the same and is lower. Returns the lanes that did.</summary>
    [MethodImpl(AggressiveInlining)]
    private V Offer(V level, V key, V lanes)
    {
        V better = V.Less(key + V.Less(level, _best), _bestKey) & lanes;
        _best = V.Select(better, level, _best);
        _bestKey = V.Select(better, key, _bestKey);
        return better;
    }
}
