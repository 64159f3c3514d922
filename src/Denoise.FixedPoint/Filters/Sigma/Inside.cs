namespace Denoise.FixedPoint;

/// <summary>The sum and the number of a window's pixels within delta of its centre, the centre among them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Inside<V>(V center, V delta) : INeighborVisitor<V>
    where V : struct, ILanes<V>
{
    private readonly V _center = center;
    private V _sum = center;
    private V _count = V.Of(1);

    [MethodImpl(AggressiveInlining)]
    public void Visit(V neighbor) => Add(neighbor, V.AtMost(V.Distance(neighbor, _center), delta));

    [MethodImpl(AggressiveInlining)]
    public void Add(V neighbor, V isInside)
    {
        _sum += neighbor & isInside;
        _count -= isInside;
    }

    /// <summary>
    /// Their rounded mean where they are more than k. Else that of the window, less the inside where the mask says so.
    /// k is below 9, so some pixel is always left.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Mean<TSample>(V windowSum, V k, V leavesOutInside)
        where TSample : unmanaged
    {
        V enough = V.Less(k, _count);
        V sum = V.Select(enough, _sum, windowSum - (_sum & leavesOutInside));
        V count = V.Select(enough, _count, V.Of(9) - (_count & leavesOutInside));

        // The divisor's 4 bits, the sample's and one more fit a lane twice as wide as the sample.
        return Lane.Divide(sum + (count >>> 1), count, 8 * sizeof(TSample));
    }
}
