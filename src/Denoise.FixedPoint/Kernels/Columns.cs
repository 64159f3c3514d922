namespace Denoise.FixedPoint;

/// <summary>
/// Where in a row a kernel is working. It does all the kernel's loads and stores, so that kernels have no borders.
/// </summary>
internal unsafe interface IColumns<V>
    where V : struct, ILanes<V>
{
    V Load<T>(T* row)
        where T : unmanaged;

    /// <summary>Loads the columns, and their neighbours to each side.</summary>
    V LoadThree<T>(T* row, out V left, out V right)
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
    public static int Step => V.Count;

    [MethodImpl(AggressiveInlining)]
    public static InnerColumns<V> At(nint x, nint width) => new(x);

    [MethodImpl(AggressiveInlining)]
    public V Load<T>(T* row)
        where T : unmanaged => V.Load(row + x);

    // From one address, as a Cortex-A72 takes longer over loads that have an index.
    [MethodImpl(AggressiveInlining)]
    public V LoadThree<T>(T* row, out V left, out V right)
        where T : unmanaged
    {
        T* middle = row + x;
        left = V.Load(middle - 1);
        right = V.Load(middle + 1);
        return V.Load(middle);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(T* row, V value)
        where T : unmanaged => V.Store(row + x, value);
}

/// <summary>One column in every lane. At an edge of the row, the missing neighbour is the column itself.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OneColumn<V>(nint before, nint x, nint after) : IColumns<V>, IPlaceable<OneColumn<V>>
    where V : struct, ILanes<V>
{
    public static int Step => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneColumn<V> At(nint x, nint width) => new(x > 0 ? x - 1 : x, x, x + 1 < width ? x + 1 : x);

    [MethodImpl(AggressiveInlining)]
    public V Load<T>(T* row)
        where T : unmanaged => V.Of(Lane.Extend(row[x]));

    [MethodImpl(AggressiveInlining)]
    public V LoadThree<T>(T* row, out V left, out V right)
        where T : unmanaged
    {
        left = V.Of(Lane.Extend(row[before]));
        right = V.Of(Lane.Extend(row[after]));
        return Load(row);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(T* row, V value)
        where T : unmanaged => V.StoreFirst(row + x, value);
}
