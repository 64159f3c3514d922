using static Denoise.FixedPoint.HotPixelTuning;

namespace Denoise.FixedPoint;

/// <summary>Removes hot and cold pixels from R, G and B together, and the coloured dots that demosaicing makes of them.</summary>
/// <param name="colors">The three channels.</param>
/// <param name="options">The settings.</param>
/// <param name="countStep">Null for bytes, and where the noise is given.</param>
/// <remarks>A dot is repaired in the rows and columns next to its middle, which takes one more of each.</remarks>
internal sealed unsafe class RgbHotPixelStage<T, V>(Channel[] colors, HotPixelOptions options, CountStep? countStep)
    : Stage(HotPixelSuspects<T, V>.LagOf([colors[0]]) + 1, HotPixelSuspects<T, V>.ReachOf([colors[0]]) + 1)
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly HotPixelSuspects<T, V>[] _suspects =
        [.. colors.Select(color => new HotPixelSuspects<T, V>([color], options, countStep))];

    // The row that is being judged and the two next to it, with their repairs so far.
    private readonly RowRing[] _made = [.. colors.Select(color => color.PaddedRing(3))];
    private readonly HotPixelJudge _judge = new(options);
    private readonly int _pitch = colors[0].Strip.ChannelPitch, _rowBytes = colors[0].RowBytes;
    private int _judgedRows;

    protected override void OnBegin() => _judgedRows = 0;

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int y = RowsIn; y < RowsIn + count; y++)
        {
            for (int color = 0; color < _suspects.Length; color++)
            {
                _suspects[color].Rows.Add(input[y - RowsIn] + (color * _pitch), y);
            }

            JudgeThrough(y + 1 - Lag, int.MaxValue);
            if (y >= Lag)
            {
                Write(y - Lag, output[y - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output)
    {
        JudgeThrough(Math.Min(RowsOut + 1, RowsIn - 1), RowsIn);
        Write(RowsOut, output);
    }

    private void JudgeThrough(int last, int height)
    {
        for (; _judgedRows <= last; _judgedRows++)
        {
            int y = _judgedRows;
            for (int row = y == 0 ? 0 : y + 1; row <= y + 1 && row < height; row++)
            {
                for (int color = 0; color < _suspects.Length; color++)
                {
                    Rows.Copy(_suspects[color].Rows[0, row], _made[color][row], _rowBytes);
                }
            }

            for (int color = 0; color < _suspects.Length; color++)
            {
                foreach (int x in _suspects[color].Find(0, y, height))
                {
                    Judge(color, x, y, height);
                }
            }
        }
    }

    private void Judge(int color, int x, int y, int height)
    {
        int second = (color + 1) % 3, third = (color + 2) % 3, noiseQ6 = _suspects[color].NoiseQ6(0, x, y);
        var at = _suspects[color].Around(0, x, y, height);
        var inSecond = _suspects[second].Rows.Around(0, x, y, height) with { IsNegative = at.IsNegative };
        var inThird = _suspects[third].Rows.Around(0, x, y, height) with { IsNegative = at.IsNegative };
        if (_judge.Dot(at, inSecond, inThird, noiseQ6) is { } groundQ6)
        {
            for (int row = Math.Max(y - 1, 0); row <= y + 1; row++)
            {
                // The rows have margins, and the ring has room for one past the last.
                new Span<T>((T*)_made[color][row] + x - 1, 3).Fill(Neighborhood<T>.Sample(groundQ6));
            }
        }
        else if (_judge.Defect(at, noiseQ6) is { } levelQ6 && Excess(at) >= Math.Max(Excess(inSecond), Excess(inThird)))
        {
            ((T*)_made[color][y])[x] = Neighborhood<T>.Sample(levelQ6);
        }
        else
        {
            return;
        }

        // A speck that several colours share is judged in the strongest and leaves them all, or it would change colour.
        RepairIfShared(inSecond, Excess(at), (T*)_made[second][y] + x);
        RepairIfShared(inThird, Excess(at), (T*)_made[third][y] + x);
    }

    private static void RepairIfShared(in Neighborhood<T> at, int strongestQ6, T* sample)
    {
        if (LeastColorRatio * Excess(at) >= strongestQ6)
        {
            *sample = Neighborhood<T>.Sample(at.MedianOfNearest());
        }
    }

    private static int Excess(in Neighborhood<T> at) => at[0, 0] - at.Square(1).MedianQ6;

    private void Write(int y, byte* output)
    {
        for (int color = 0; color < _made.Length; color++)
        {
            Rows.Copy(_made[color][y], output + (color * _pitch), _rowBytes);
        }
    }
}
