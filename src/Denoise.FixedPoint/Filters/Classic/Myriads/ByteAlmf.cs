using System.Numerics;

namespace Denoise.FixedPoint;

/// <summary>The <see cref="Almf"/> of 8-bit samples with a small whole limit.</summary>
/// <remarks>
/// The myriad is about m₃ / (k² − 3v) from the mean, where m₃ is the third central moment. For samples within L of their median,
/// that is at most L³ / 5(k² − 3L²). A mean of nine is at least 1/18 from a tie, so for a large k both round alike. A kernel
/// writes the mean, and marks the few pixels whose k is smaller. Those alone are then searched, over all their levels.
/// </remarks>
internal readonly unsafe struct ByteAlmf : IChannelFilter
{
    // Past this, the mean is not near enough even at the largest k.
    private const int LargestLimit = 13;

    private const int Levels = TabledWindow.Levels;

    // A mark is the top bit of a byte, above the excess of the pixel's distance sum.
    private const int Mark = 0x80;

    public static bool Takes(Channel channel, double limit) =>
        channel is { SampleBytes: 1, MaxValue: byte.MaxValue } && limit is >= 1 and <= LargestLimit && double.IsInteger(limit);

    public static Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        int limit = (int)settings["limit"];
        var tables = SharedTables<Tables>.Get(channel.Memory, limit, () => new Tables(channel.Memory, limit));
        var notes = channel.Memory.AllocateRows(3, channel.Width);
        return new SearchStage<V>(channel, new(V.Of(limit), V.Of(tables.LeastMarkedMean), notes[0], notes[1], notes[2]), tables);
    }

    /// <summary>The costs for each sum of the eight distances from the centre, which is what sets k.</summary>
    private sealed class Tables
    {
        // Here k is within 0.005% of 1, which it nears for ever.
        private const int LastSum = 1440;

        // A rough mean of eight is up to 12 eighths high.
        private const int LargestExcess = 12;

        private readonly int* _costs;
        private readonly int _pitch;

        public Tables(WorkingMemory memory, int limit)
        {
            int span = 2 * limit, levels = (span + Levels) & -Levels;
            Limit = limit;
            LeastMarkedMean = (int)Math.Floor(Almf.DistanceAt(k: limit * Math.Sqrt((18 * limit / 5.0) + 3))) + 1;
            int firstSum = (8 * LeastMarkedMean) - LargestExcess;

            _pitch = levels + span;
            int* block = memory.Allocate<int>((LastSum - firstSum + 1) * _pitch);
            _costs = block + (levels - 1) - (firstSum * _pitch);
            Span<int> entries = stackalloc int[span + 1];
            for (int sum = firstSum; sum <= LastSum; sum++)
            {
                TabledWindow.FillEntries(entries, Almf.Linearity(sum / 8.0));
                for (int offset = 1 - levels; offset <= span; offset++)
                {
                    Costs(sum)[offset] = entries[Math.Min(Math.Abs(offset), span)];
                }
            }

            Clamped = memory.Allocate<byte>((2 * byte.MaxValue) + 1) + byte.MaxValue;
            for (int offset = -byte.MaxValue; offset <= byte.MaxValue; offset++)
            {
                Clamped[offset] = (byte)(Math.Clamp(offset, -limit, limit) + limit);
            }
        }

        public int Limit { get; }

        /// <summary>The least whole mean distance at which the mean may not be near enough. A rough mean is never low.</summary>
        public int LeastMarkedMean { get; }

        /// <summary>By sample − median, the clamped sample as counted from median − limit.</summary>
        public byte* Clamped { get; }

        [MethodImpl(AggressiveInlining)]
        public int* Costs(int distanceSum) => _costs + (TabledWindow.Lesser(distanceSum, LastSum) * _pitch);
    }

    private readonly struct ClampedMean<V>(V limit, V leastMarkedMean, byte* marks, byte* roughMeans, byte* medians)
        : IWindowKernel<V>
        where V : struct, ILanes<V>
    {
        public readonly byte* Marks = marks, RoughMeans = roughMeans, Medians = medians;

        [MethodImpl(AggressiveInlining)]
        public void Apply<TColumns>(in WindowRows rows, TColumns at)
            where TColumns : struct, IColumns<V>
        {
            var w = Window<V>.Load<byte, TColumns>(rows, at);
            V center = w.C;
            var distances = ImpulseDetector.Distances(w);
            Sorting.Sort(ref w);
            V isCandidate = V.AtMost(center, w.N) | V.AtMost(w.S, center);
            at.Store(Marks, (isCandidate & V.AtMost(leastMarkedMean, distances.RoughMean) & V.Of(Mark)) | distances.Excess);
            at.Store(RoughMeans, distances.RoughMean);
            at.Store(Medians, w.C);

            // The clamped samples less nine times (median − 8), from 0 to 144. In that range the shifts give a rounded ninth.
            V above = Gap(w.E, w.C) + Gap(w.SW, w.C) + (Gap(w.S, w.C) + Gap(w.SE, w.C));
            V below = Gap(w.C, w.NW) + Gap(w.C, w.N) + (Gap(w.C, w.NE) + Gap(w.C, w.W));
            V sum = above - below + V.Of(9 * 8);
            V ninth = (sum + V.Of(3) - ((sum - (sum >>> 3)) >>> 3)) >>> 3;
            at.Store(rows.Output, w.C - V.Of(8) + ninth);
        }

        [MethodImpl(AggressiveInlining)]
        private V Gap(V higher, V lower) => V.Min(higher - lower, limit);
    }

    private sealed class SearchStage<V>(Channel channel, ClampedMean<V> kernel, Tables tables)
        : WindowStage<V, ClampedMean<V>>(channel, kernel)
        where V : struct, ILanes<V>
    {
        private readonly int _width = channel.Width;

        protected override void Sweep(in WindowRows rows, int y, int count)
        {
            base.Sweep(rows, y, count);
            SearchMarked(rows);
        }

        /// <summary>
        /// The marks of 64 pixels, one to a bit. A row is padded to that, and what the kernel never wrote is 0.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        private static ulong MarksAt(byte* marks)
        {
            // The product moves the top bit of each byte into the top byte.
            const ulong TopBits = 0x80808080_80808080, Gather = 0x00020408_10204081;
            ulong bits = 0;
            for (int word = 7; word >= 0; word--)
            {
                bits = (bits << 8) | (((((ulong*)marks)[word] & TopBits) * Gather) >> 56);
            }

            return bits;
        }

        [MethodImpl(NoInlining | AggressiveOptimization)]
        private void SearchMarked(WindowRows rows)
        {
            nint width = _width, limit = tables.Limit;
            byte* marks = Kernel.Marks, medians = Kernel.Medians, roughMeans = Kernel.RoughMeans, clamped = tables.Clamped;
            for (nint start = 0; start < width; start += 64)
            {
                for (ulong marked = MarksAt(marks + start); marked != 0; marked &= marked - 1)
                {
                    nint x = start + BitOperations.TrailingZeroCount(marked), median = medians[x];
                    int* costs = tables.Costs((8 * roughMeans[x]) - (marks[x] - Mark));
                    var window = TabledWindow.At(rows, x, width);
                    window.Map(clamped - median);
                    rows.Output[x] = (byte)(median - limit + TabledWindow.LevelOf(window.LeastUpTo(costs, 2 * limit)));
                }
            }
        }
    }
}
