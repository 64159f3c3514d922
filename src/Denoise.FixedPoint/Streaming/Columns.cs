namespace Denoise.FixedPoint;

/// <summary>
/// Where in a row a kernel is working. It does all the kernel's loads and stores, so that kernels have no borders.
/// </summary>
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

/// <summary>Columns that the row driver can move along a row.</summary>
internal interface IPlaceable<TSelf>
{
    static abstract int Step { get; }

    static abstract TSelf At(nint x, nint width);
}

/// <summary>A whole vector of columns that all have both neighbours.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct InnerColumns<V>(nint x) : IColumns<V>, IPlaceable<InnerColumns<V>>
    where V : struct, ILanes<V>
{
    // As indices of their own, the neighbours cost NEON two additions for all rows, rather than two for each.
    private readonly nint _left = x - 1, _x = x, _right = x + 1;

    public static int Step => V.Count;

    [MethodImpl(AggressiveInlining)]
    public static InnerColumns<V> At(nint x, nint width) => new(x);

    [MethodImpl(AggressiveInlining)]
    public V Left<T>(T* row)
        where T : unmanaged => V.Load(row + _left);

    [MethodImpl(AggressiveInlining)]
    public V Load<T>(T* row)
        where T : unmanaged => V.Load(row + _x);

    [MethodImpl(AggressiveInlining)]
    public V Right<T>(T* row)
        where T : unmanaged => V.Load(row + _right);

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(T* row, V value)
        where T : unmanaged => V.Store(row + _x, value);
}

/// <summary>One column in every lane. At an edge of the row, the missing neighbour is the column itself.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OneColumn<V>(nint left, nint x, nint right) : IColumns<V>, IPlaceable<OneColumn<V>>
    where V : struct, ILanes<V>
{
    public static int Step => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneColumn<V> At(nint x, nint width) => new(x > 0 ? x - 1 : x, x, x + 1 < width ? x + 1 : x);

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
