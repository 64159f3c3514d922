namespace Denoise.FixedPoint;

/// <summary>
/// After a temporal mean, how many times less noise each sample has than the input had, in Q12: from 1 to just under 8.
/// Every fourth row is kept, with the least gain of the colours that are filtered together.
/// </summary>
/// <param name="shape">The shape of a colour's rows.</param>
/// <param name="lag">The lag of the stage.</param>
internal sealed unsafe class GainRows<V>(RowShape shape, int lag)
    where V : struct, ILanes<V>
{
    public const int Most = 8;

    private readonly RowRing _ring = new(shape.Memory, (lag / 4) + 3, shape.Bytes, isScratch: true);

    /// <summary>The padded row that serves row <paramref name="y"/> of the plane.</summary>
    public short* this[int y] => (short*)_ring[y / 4];

    /// <summary>Takes one colour's gains. The first colour for a row must be as wide as the shape.</summary>
    public void Keep(int y, short* gains, int width, bool isFirst)
    {
        short* kept = this[y] + RowShape.Margin;
        if (isFirst)
        {
            Rows.Copy(gains, kept, width * sizeof(short));
        }
        else if (width >= V.Count)
        {
            PaddedRowDriver.Sweep<short, V, Least>(new(kept, gains), kept, width);
        }
        else
        {
            for (int x = 0; x < width; x++)
            {
                kept[x] = Math.Min(kept[x], gains[x]);
            }
        }

        shape.Mirror(this[y]);
    }

    private readonly struct Least(short* first, short* second) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => V.Min(V.Load(first + x), V.Load(second + x));
    }
}
