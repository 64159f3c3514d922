using System.Numerics;
using System.Runtime.Intrinsics;
using static Denoise.FixedPoint.SourceTuning;

namespace Denoise.FixedPoint;

/// <summary>The shape of the ink round a pixel, with a bit for each pixel. Ink that touches two others is a stroke.</summary>
internal struct Strokes
{
    private const int Center = SensorRows<byte>.Radius, WindowRows = (2 * Center) + 1;
    private const int CenterBit = SensorRows<byte>.RowRadius;
    private const uint NearColumns = (2u << (CenterBit + MostColumnsToStroke)) - (1u << (CenterBit - MostColumnsToStroke));

    // The ink begins one row down, so that each row has one above it.
    private BitRows _ink, _strokes;
    private int _strokePixels;

    /// <summary>Finds the strokes within some levels, and returns whether they are more than scattered faults make.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public bool Trace<T>(in Neighborhood<T> at, (int, int) inkLevels)
        where T : unmanaged
    {
        at.MarkWithin(inkLevels, _ink[1..(WindowRows + 1)]);
        Vector128<byte> inked = default, stroked = default;
        for (nuint y = 0; y < WindowRows; y += 4)
        {
            var above = Vector128.LoadUnsafe(ref _ink[0], y);
            var row = Vector128.LoadUnsafe(ref _ink[1], y);
            var below = Vector128.LoadUnsafe(ref _ink[2], y);

            // Of the three pixels in a column, whether one is inked and whether two are.
            Vector128<uint> ends = above | below, one = ends | row, two = (above & below) | (ends & row);
            Vector128<uint> left = one << 1, right = one >>> 1;
            var stroke = row & ((two << 1) | (two >>> 1) | (above & below) | (left & right) | (ends & (left | right)));
            stroke.StoreUnsafe(ref _strokes[0], y);
            (inked, stroked) = (inked + BitsOfBytes(row), stroked + BitsOfBytes(stroke));
        }

        _strokePixels = Total(stroked);
        return 16 * (_strokePixels - ChanceStrokePixels) >= LeastStrokeShareQ4 * Total(inked);
    }

    /// <summary>
    /// A line of text passes through the centre, has much edge, is thin and tall, ends above and below, and has no area. Stars,
    /// a wire and a saturated patch each fail one of these.
    /// </summary>
    public readonly bool AreLetters()
    {
        int edges = 0, blankRows = 0;
        uint byCenter = 0;
        for (int y = 0; y < WindowRows; y++)
        {
            edges += BitOperations.PopCount(_strokes[y] & ~(_ink[y + 1] << 1)) + BitOperations.PopCount(_strokes[y] & ~_ink[y]);
            blankRows += _strokes[y] == 0 ? 1 : 0;
            byCenter |= y - Center is >= -MostRowsUnderStroke and <= MostRowsOverStroke ? _strokes[y] : 0;
        }

        return edges >= FewestStrokeEdges && blankRows >= FewestBlankRows
            && (byCenter & NearColumns) != 0 && HasTallThinStroke() && !HasArea();
    }

    /// <summary>Whether enough of the strokes are within some levels. Hot pixels on a paler shape are too few.</summary>
    public readonly bool Reach<T>(in Neighborhood<T> at, (int, int) fullLevels)
        where T : unmanaged
    {
        BitRows full = default;
        at.MarkWithin(fullLevels, full[..WindowRows]);
        int count = 0;
        for (int y = 0; y < WindowRows; y++)
        {
            count += BitOperations.PopCount(_strokes[y] & full[y]);
        }

        return count >= FewestFullyInked && 16 * count >= LeastFullShareQ4 * _strokePixels;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> BitsOfBytes(Vector128<uint> bits)
    {
        var inNibble = Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
        return Vector128.ShuffleNative(inNibble, bits.AsByte() & Vector128.Create((byte)15))
            + Vector128.ShuffleNative(inNibble, bits.AsByte() >>> 4);
    }

    // A byte has counted 8 bits in each of 5 vectors at most.
    [MethodImpl(AggressiveInlining)]
    private static int Total(Vector128<byte> counts) =>
        Vector128.Sum(Vector128.WidenLower(counts) + Vector128.WidenUpper(counts));

    // A star that is as tall is solid in its middle. One that the window's side cuts may not look so.
    private readonly bool HasTallThinStroke()
    {
        const uint Inner = (uint.MaxValue << 2) & (uint.MaxValue >> 2);
        Span<uint> descents = stackalloc uint[LeastLetterRows];
        descents.Clear();
        uint above = 0, here = 0, tall = 0;
        for (int y = 1; y <= WindowRows; y++)
        {
            // The middles of solid 3×3 squares, in the row below.
            uint columns = _ink[y] & _ink[y + 1] & _ink[y + 2], below = columns & (columns << 1) & (columns >> 1);
            uint thin = _ink[y] & Inner & ~Widened(above | here | below);
            for (int rows = descents.Length - 1; rows > 0; rows--)
            {
                descents[rows] = thin & Widened(descents[rows - 1]);
            }

            (descents[0], above, here, tall) = (thin, here, below, tall | descents[^1]);
        }

        return tall != 0;

        static uint Widened(uint row) => row | (row << 1) | (row >> 1);
    }

    private readonly bool HasArea()
    {
        for (int top = 1; top + AreaSide <= WindowRows + 1; top++)
        {
            uint corners = uint.MaxValue;
            foreach (uint row in _ink[top..(top + AreaSide)])
            {
                corners &= row;
            }

            for (int i = 1; i < AreaSide; i++)
            {
                corners &= corners >> 1;
            }

            if (corners != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Five vectors of rows, and a blank row on each side.</summary>
    [InlineArray(22)]
    private struct BitRows
    {
        private uint _first;
    }
}
