namespace Denoise.FixedPoint;

/// <summary>Where in a row a kernel is working. It does all the kernel's loads and stores, so that kernels have no borders.</summary>
internal unsafe interface IColumns<V>
    where V : struct, ILanes<V>
{
    V Left<T>(T* row)
        where T : unmanaged;

    V Load<T>(T* row)
        where T : unmanaged;

    V Right<T>(T* row)
        where T : unmanaged;

    void Store<T>(T* row, V value)
        where T : unmanaged;
}

/// <summary>A whole vector of columns that all have both neighbours.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct InnerColumns<V>(nint x) : IColumns<V>
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveInlining)]
    public V Left<T>(T* row)
        where T : unmanaged => V.Load(row + x - 1);

    [MethodImpl(AggressiveInlining)]
    public V Load<T>(T* row)
        where T : unmanaged => V.Load(row + x);

    [MethodImpl(AggressiveInlining)]
    public V Right<T>(T* row)
        where T : unmanaged => V.Load(row + x + 1);

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(T* row, V value)
        where T : unmanaged => V.Store(row + x, value);
}

/// <summary>One column in every lane. At an edge of the row, the missing neighbour is the column itself.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OneColumn<V>(nint left, nint x, nint right) : IColumns<V>
    where V : struct, ILanes<V>
{
    [MethodImpl(AggressiveInlining)]
    public V Left<T>(T* row)
        where T : unmanaged => V.Of(Lane.Extend(row[left]));

    [MethodImpl(AggressiveInlining)]
    public V Load<T>(T* row)
        where T : unmanaged => V.Of(Lane.Extend(row[x]));

    [MethodImpl(AggressiveInlining)]
    public V Right<T>(T* row)
        where T : unmanaged => V.Of(Lane.Extend(row[right]));

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(T* row, V value)
        where T : unmanaged => V.StoreFirst(row + x, value);
}
