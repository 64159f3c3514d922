namespace Denoise.FixedPoint;

/// <summary>
/// The <see cref="Myriad"/> of 8-bit samples. A kernel guesses each level, and a table of costs then settles it.
/// </summary>
/// <remarks>
/// Samples that span at most 2k give the cost one minimum, which is where its slope turns upward. Eight slopes around the guess
/// nearly always hold the turn. Any other window is costed at every eighth level. The logarithm of the cost curves by at most
/// 18 / k², so only one or two of those can lie beside the answer, and the levels around them are tried.
/// </remarks>
internal readonly unsafe struct ByteMyriad : IChannelFilter
{
    private const int Levels = TabledWindow.Levels;

    // A first level may be as low as −4, and is stored with this added. A window that spans more than 2k gets 0.
    // That puts its levels below every sample, where the slope never turns.
    private const int GuessBias = Levels;

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        double k = channel.Levels(settings["k"]);
        var tables = SharedTables<Tables>.Get(channel.Memory, k, () => new Tables(channel.Memory, k));
        var guess = new Guess<V>(
            V.Of((long)(2 * k)), channel.Memory.Allocate<ushort>(channel.Width), channel.Memory.Allocate<ushort>(channel.Width));
        return new SearchStage<V>(channel, guess, tables);
    }

    private sealed class Tables
    {
        // A sample less a level is within this, since the levels tried pass the samples by at most eight.
        private const int Furthest = byte.MaxValue + Levels;

        public Tables(WorkingMemory memory, double k)
        {
            // Distances past 255 belong to levels beyond all samples, which must only not win.
            Span<int> entries = stackalloc int[byte.MaxValue + 1];
            double unit = TabledWindow.FillEntries(entries, k);
            Fine = memory.Allocate<int>((2 * Furthest) + 1) + Furthest;
            Coarse = memory.Allocate<int>(((2 * Furthest) + 1) * Levels) + (Furthest * Levels);
            for (int offset = -Furthest; offset <= Furthest; offset++)
            {
                Fine[offset] = entries[Math.Min(Math.Abs(offset), byte.MaxValue)];
                for (int lane = 0; lane < Levels; lane++)
                {
                    Coarse[(offset * Levels) + lane] = entries[Math.Min(Math.Abs(offset - (lane * Levels)), byte.MaxValue)];
                }
            }

            Slopes = memory.Allocate<short>((2 * Furthest) + 1) + Furthest;
            SlopeTable.Fill(Slopes, Furthest, k);

            // With a curvature M, the slope at the best level is at most M / 2. Four levels on, that adds 2M and the curve 8M.
            Sag = (long)Math.Min(10 * 18 / (k * k) * unit, int.MaxValue) + TabledWindow.CostError;
        }

        /// <summary>A <see cref="SlopeTable"/>.</summary>
        public short* Slopes { get; }

        /// <summary>Costs by sample − level.</summary>
        public int* Fine { get; }

        /// <summary>By sample − level, a row for that level and every eighth after it.</summary>
        public int* Coarse { get; }

        /// <summary>How much more than the best level another can cost that is at most four from it.</summary>
        public long Sag { get; }
    }

    private readonly struct Guess<V>(V widestSingle, ushort* firstLevels, ushort* ranges) : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        /// <summary>The first of the eight levels to try, with <see cref="GuessBias"/>.</summary>
        public readonly ushort* FirstLevels = firstLevels;

        /// <summary>The highest sample in the high byte, and the lowest in the low.</summary>
        public readonly ushort* Ranges = ranges;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<byte, TColumns>(rows, at);
            V sum = w.Sum();
            Sorting.Sort(ref w);

            // The myriad lies between the mean and the median. This is three quarters of the one and a quarter of the other.
            V guess = V.MultiplyQ15(sum + (w.C << 1) + w.C, V.Of((1 << 15) / 12));
            at.Store(FirstLevels, (guess + V.Of(GuessBias - (Levels / 2))) & V.AtMost(w.SE - w.NW, widestSingle));
            at.Store(Ranges, (w.SE << 8) | w.NW);
        }
    }

    private sealed class SearchStage<V>(Channel channel, Guess<V> guess, Tables tables) : WindowStage<V, Guess<V>>(channel, guess)
        where V : struct, ILanes<V>
    {
        private readonly int* _coarseCosts = channel.Memory.Allocate<int>((byte.MaxValue + 1) / Levels);
        private readonly int* _unsettled = channel.Memory.Allocate<int>(channel.Width + 1);
        private readonly int _width = channel.Width;
        private int _first, _end = channel.Width;

        public override bool TryCrop(int firstByte, int endByte)
        {
            (_first, _end) = (firstByte, endByte);
            return base.TryCrop(firstByte, endByte);
        }

        protected override void Sweep(in WindowRows rows, int y, int count)
        {
            base.Sweep(rows, y, count);
            int* end = FollowSlopes(rows, Math.Max(_first, 1), Math.Min(_end, _width - 1));
            if (_first == 0)
            {
                *end++ = 0;
            }

            if (_end == _width)
            {
                *end++ = _width - 1;
            }

            SearchUnsettled(rows, end);
        }

        /// <summary>Lists the columns whose slopes do not turn, and returns the end of the list.</summary>
        [MethodImpl(NoInlining | AggressiveOptimization)]
        private int* FollowSlopes(in WindowRows rows, nint first, nint end)
        {
            byte* above = rows.Above, middle = rows.Middle, below = rows.Below, output = rows.Output;
            short* slopes = tables.Slopes + GuessBias;
            ushort* firstLevels = Kernel.FirstLevels;
            int* unsettled = _unsettled;
            for (nint x = first; x < end; x++)
            {
                nint firstLevel = firstLevels[x];
                nint falling = SlopeTable.CountFalling(slopes - firstLevel, above + x, middle + x, below + x);
                output[x] = (byte)(firstLevel - GuessBias + falling);

                // The entry is kept if none or all eight fall. A branch here could not be predicted.
                *unsettled = (int)x;
                unsettled -= ((falling & (Levels - 1)) - 1) >> 63;
            }

            return unsettled;
        }

        [MethodImpl(NoInlining | AggressiveOptimization)]
        private void SearchUnsettled(WindowRows rows, int* end)
        {
            int* fine = tables.Fine, coarse = tables.Coarse;
            for (int* column = _unsettled; column < end; column++)
            {
                nint x = *column, range = Kernel.Ranges[x];
                rows.Output[x] = (byte)SearchRange(TabledWindow.At(rows, x, _width), fine, coarse, range & 0xFF, range >> 8);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private int SearchRange(in TabledWindow window, int* fine, int* coarse, nint lowest, nint highest)
        {
            // Each coarse level is the fifth of the eight that it stands for.
            int best = int.MaxValue;
            int* costs = _coarseCosts;
            for (nint first = lowest; first <= highest; first += Levels * Levels, costs += Levels)
            {
                best = TabledWindow.Lesser(best, window.StoreCosts(coarse - ((first + (Levels / 2)) * Levels), costs));
            }

            long ceiling = best + tables.Sag;
            best = int.MaxValue;
            costs = _coarseCosts;
            for (nint first = lowest; first <= highest; first += Levels, costs++)
            {
                if (*costs <= ceiling)
                {
                    best = TabledWindow.Lesser(best, window.Least(fine, first));
                }
            }

            return TabledWindow.LevelOf(best);
        }
    }
}
