namespace Denoise.FixedPoint;

/// <summary>Hahn's evidence that a window's centre is an impulse. The sum has 3 bits more than a sample.</summary>
internal struct ImpulseEvidence<V> : INeighborVisitor<V>
    where V : struct, ILanes<V>
{
    private V _center;
    private V _minusLower;
    private V _minusHigher;

    /// <summary>8·D: the sum of the centre's distances to its neighbours.</summary>
    public V DistanceSum;

    /// <summary>The mask of centres that are at most the 2nd smallest, or at least the 2nd largest, of the nine.</summary>
    public readonly V IsCandidate
    {
        [MethodImpl(AggressiveInlining)]
        get => V.Less(V.Of(-2), V.Max(_minusLower, _minusHigher));
    }

    [MethodImpl(AggressiveInlining)]
    public static ImpulseEvidence<V> Of(in Window<V> window)
    {
        var evidence = new ImpulseEvidence<V> { _center = window.C };
        window.VisitNeighbors(ref evidence);
        return evidence;
    }

    [MethodImpl(AggressiveInlining)]
    public void Visit(V neighbor)
    {
        DistanceSum += V.Distance(neighbor, _center);
        _minusLower += V.Less(neighbor, _center);
        _minusHigher += V.Less(_center, neighbor);
    }
}
