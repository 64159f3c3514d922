namespace Denoise.FixedPoint;

/// <summary>
/// The rows under a kernel as <see cref="Moments{V}"/>. Each sample is widened and squared once, not nine times.
/// </summary>
internal readonly unsafe struct MomentRows<V>(Channel channel)
    where V : struct, ILanes<V>
{
    private readonly RowRing _ring = new(channel.Memory, depth: 4, channel.Width * V.Bits / 8);
    private readonly int _width = channel.Width;

    /// <summary>The moments of the pixels at some columns of a row, and of their neighbours to each side.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V SumOfThree<TColumns>(byte* row, TColumns at, out V middle)
        where TColumns : struct, IColumns<V>
    {
        middle = V.Bits == 32 ? at.LoadThree((int*)row, out V left, out V right) : at.LoadThree((long*)row, out left, out right);
        return left + right + middle;
    }

    [MethodImpl(AggressiveInlining)]
    public static Window<V> Load<TColumns>(in WindowRows rows, TColumns at)
        where TColumns : struct, IColumns<V> =>
        V.Bits == 32 ? Window<V>.Load<int, TColumns>(rows, at) : Window<V>.Load<long, TColumns>(rows, at);

    /// <summary>Converts the rows that are new for <paramref name="count"/> output rows from <paramref name="y"/> on.</summary>
    public WindowRows Advance(in WindowRows rows, int y, int count)
    {
        if (y == 0)
        {
            Convert(rows.Middle, 0);
        }

        Convert(rows.Below, y + 1);
        if (count == 2)
        {
            Convert(rows.SecondBelow, y + 2);
        }

        return rows with
        {
            Above = _ring[Math.Max(y - 1, 0)],
            Middle = _ring[y],
            Below = _ring[y + 1],
            SecondBelow = _ring[y + count],
        };
    }

    private void Convert(byte* samples, int y) =>
        RowDriver<V, Kernel>.Run(default, new WindowRows { Middle = samples, Output = _ring[y] }, _width, 0, _width, V.Bits / 8);

    private readonly struct Kernel : IWindowKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V> => WideRows.StoreLanes(
            at, rows.Output, Moments<V>.Of(V.Bits == 32 ? at.Load(rows.Middle) : at.Load((ushort*)rows.Middle)));
    }
}
