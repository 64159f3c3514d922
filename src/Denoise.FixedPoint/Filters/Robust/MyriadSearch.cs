namespace Denoise.FixedPoint;

/// <summary>Finds the level of least myriad cost in every lane: a descent, then a proof by branch and bound that nothing is lower.</summary>
/// <remarks>
/// Lanes wait for each other but never affect each other, so every lane width gives the same level.
/// Levels are whole numbers here, and are shifted by the fraction bits only to be compared with samples.
/// </remarks>
internal ref struct MyriadSearch<V>
    where V : struct, ILanes<V>
{
    private MyriadCost<V> _cost;
    private V _k, _kSquared, _lowest, _highest, _best, _bestKey;
    private int _fractionBits;

    /// <param name="sorted">The samples, ascending.</param>
    /// <param name="k">The linearity, above 0.</param>
    /// <param name="fractionBits">Of both.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V Find(in Window<V> sorted, V k, int fractionBits)
    {
        var search = new MyriadSearch<V>
        {
            _cost = new() { Samples = sorted },
            _k = k,
            _kSquared = k * k,
            _lowest = sorted.NW >>> fractionBits,
            _highest = (sorted.SE + V.Of((1L << fractionBits) - 1)) >>> fractionBits,
            _best = sorted.C >>> fractionBits,
            _fractionBits = fractionBits,
        };
        search._bestKey = search.Key(search._best, search._kSquared, default);
        search.Descend(lanes: V.Of(-1));

        // Within k of every sample, each term's logarithm is convex, and the descent cannot have missed anything.
        V doubtful = V.Less(k, (search._highest - search._lowest) << fractionBits);
        if (V.Any(doubtful))
        {
            search.Scan(doubtful);
        }

        return search._best;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private V Key(V level, V floor, V slack) => _cost.Key(level << _fractionBits, floor, slack);

    /// <summary>Tries a step to each side, and halves it. On a convex cost the minimum stays within two steps.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Descend(V lanes)
    {
        V one = V.Of(1);
        for (V step = ((V.Max(_best - _lowest, _highest - _best) + one) >>> 1) & lanes; V.Any(step);)
        {
            V active = V.Less(default, step), below = V.Max(_best - step, _lowest), above = V.Min(_best + step, _highest);
            V belowKey = Key(below, _kSquared, default), aboveKey = Key(above, _kSquared, default);
            Offer(below, belowKey, active);
            Offer(above, aboveKey, active);
            step = V.AndNot((step + one) >>> 1, V.Equal(step, one));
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
            V key = Key(middle, _kSquared - ((reach * reach) & isNarrow), V.AndNot(radius << _fractionBits, isNarrow));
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
