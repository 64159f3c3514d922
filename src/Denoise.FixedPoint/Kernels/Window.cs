using System.Diagnostics.CodeAnalysis;

namespace Denoise.FixedPoint;

/// <summary>The 3×3 neighbourhood of every lane.</summary>
/// <remarks><code>
/// NW N NE
/// W  C  E
/// SW S SE
/// </code></remarks>
internal unsafe struct Window<V>
    where V : struct, ILanes<V>
{
    public V NW, N, NE, W, C, E, SW, S, SE;

    /// <summary>
    /// In reading order. Indexing keeps a window in memory, so index a copy of one that should stay in registers.
    /// </summary>
    [UnscopedRef]
    public ref V this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Unsafe.Add(ref NW, index);
    }

    [MethodImpl(AggressiveInlining)]
    public static Window<V> Load<T, TColumns>(in WindowRows rows, TColumns at)
        where T : unmanaged
        where TColumns : struct, IColumns<V>
    {
        Window<V> window;
        window.N = at.LoadThree((T*)rows.Above, out window.NW, out window.NE);
        window.C = at.LoadThree((T*)rows.Middle, out window.W, out window.E);
        window.S = at.LoadThree((T*)rows.Below, out window.SW, out window.SE);
        return window;
    }

    /// <summary>Shows each of the eight neighbours to a visitor.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void VisitNeighbors<TVisitor>(ref TVisitor visitor)
        where TVisitor : struct, INeighborVisitor<V>
    {
        visitor.Visit(NW);
        visitor.Visit(N);
        visitor.Visit(NE);
        visitor.Visit(W);
        visitor.Visit(E);
        visitor.Visit(SW);
        visitor.Visit(S);
        visitor.Visit(SE);
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(V amount)
    {
        (NW, N, NE) = (NW + amount, N + amount, NE + amount);
        (W, C, E) = (W + amount, C + amount, E + amount);
        (SW, S, SE) = (SW + amount, S + amount, SE + amount);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Sum() => NW + N + NE + (W + C + E) + (SW + S + SE);
}

/// <summary>Gathers something over the neighbours of a <see cref="Window{V}"/>.</summary>
internal interface INeighborVisitor<V>
{
    void Visit(V neighbor);
}
