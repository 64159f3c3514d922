namespace Denoise.FixedPoint;

/// <summary>How far apart two pixels count as being.</summary>
internal interface IDistance<V>
{
    static abstract V Between(V a, V b);
}

/// <summary>The sum and the number of a window's pixels that are near its centre, the centre among them.</summary>
/// <remarks>
/// Both are kept in one lane: the sum in 4 bits more than a sample, and the number in the 4 bits above. So it takes counted
/// samples, which have <see cref="One"/> added.
/// </remarks>
internal unsafe struct Inside<TSample, V, TDistance> : INeighborVisitor<V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
    where TDistance : struct, IDistance<V>
{
    private readonly V _center, _limit;
    private V _tally;

    /// <param name="center">The window's centre.</param>
    /// <param name="limit">The least distance that is outside.</param>
    [MethodImpl(AggressiveInlining)]
    public Inside(V center, V limit)
    {
        _center = center;
        _limit = limit;
        _tally = center;
    }

    public static int One => 1 << SumBits;

    private static int SumBits => (8 * sizeof(TSample)) + 4;

    [MethodImpl(AggressiveInlining)]
    public void Visit(V neighbor) =>
        _tally = V.AddWhereLess(TDistance.Between(neighbor, _center), _limit, _tally, neighbor);

    /// <summary>
    /// Their rounded mean where they are more than k. Else that of the window, less the inside where the mask says so.
    /// k is below 9, so some pixel is always left.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Mean(V windowSum, V k, V leavesOutInside)
    {
        V fallback = windowSum - (_tally & leavesOutInside);
        V chosen = V.Select(V.Less(k, _tally >>> SumBits), _tally, fallback);
        return Lane.RoundedMean<TSample, V>(chosen & V.Of((1 << SumBits) - 1), chosen >>> SumBits);
    }
}
