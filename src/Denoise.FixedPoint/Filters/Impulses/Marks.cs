using System.Numerics;

namespace Denoise.FixedPoint;

/// <summary>Singles out, in vectors, the few samples of a row that are to be judged one by one.</summary>
internal readonly unsafe struct Marks<T, V>(Channel channel)
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly int* _vectors = channel.Memory.Allocate<int>((channel.Width / V.Count) + 2);
    private readonly int* _columns = channel.Memory.AllocateScratch<int>(channel.Width + V.Count);

    /// <summary>
    /// The columns that a screen marks, until the next call. Its rows must be padded, as the last vector overruns.
    /// </summary>
    public ReadOnlySpan<int> Find<TScreen>(scoped in TScreen screen, int width)
        where TScreen : struct, IScreen<V>
    {
        int count = ListColumns(screen, ListVectors(screen, width));
        while (count > 0 && _columns[count - 1] >= width)
        {
            count--;
        }

        return new(_columns, count);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int ListVectors<TScreen>(in TScreen sharedScreen, nint width)
        where TScreen : struct, IScreen<V>
    {
        var screen = sharedScreen;
        int* next = _vectors;
        for (nint x = 0; x < width; x += V.Count)
        {
            *next = (int)x;
            next += V.Any(screen.Quickly(x)) ? 1 : 0;
        }

        return (int)(next - _vectors);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int ListColumns<TScreen>(in TScreen sharedScreen, int vectors)
        where TScreen : struct, IScreen<V>
    {
        var screen = sharedScreen;
        int* next = _columns;
        foreach (int x in new ReadOnlySpan<int>(_vectors, vectors))
        {
            V marked = V.AndNot(screen.Closely(x), V.Equal(screen.Quickly(x), default));
            for (ulong bits = V.MaskBits(marked); bits != 0; bits &= bits - 1)
            {
                *next++ = x + BitOperations.TrailingZeroCount(bits);
            }
        }

        return (int)(next - _columns);
    }
}

/// <summary>Two tests that a sample must pass to be marked.</summary>
internal interface IScreen<out V>
{
    /// <summary>Not 0 where a sample passes the test that every vector is given.</summary>
    V Quickly(nint x);

    /// <summary>A mask of the samples that pass the dearer test, which only the few vectors that are left are given.</summary>
    V Closely(nint x);
}
