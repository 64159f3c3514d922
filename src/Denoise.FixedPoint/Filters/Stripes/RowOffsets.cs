using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Measures each row's offset, block by block. The rises from one row to the next add up to a profile down each column of
/// blocks, and a row's offset is how far it stands above the rows around it in that profile. The lanes are ints.
/// </summary>
internal sealed unsafe class RowOffsets<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // A window's 48 rises then sum within 2^25, and 20 differences in the profile within 2^30.
    private const int LargestEdgeQ4 = 1 << 19;

    private readonly RowRing _profile;
    private readonly int* _samples;
    private readonly int* _blocks;
    private readonly int _width, _blockWidth, _blockCount;
    private int _sampleEdgeQ4;
    private int _lineEdge;
    private long _shareQ24;

    public RowOffsets(Channel channel)
    {
        (_width, _blockWidth) = (channel.Width, BlockColumns / channel.Step);
        _blockCount = (_width + _blockWidth - 1) / _blockWidth;
        _profile = new RowRing(channel.Memory, (2 * Neighbors) + 1, _blockCount * sizeof(int));
        _samples = channel.Memory.Allocate<int>(_width + StripeRows.Overrun);
        _blocks = channel.Memory.Allocate<int>(_blockCount + StripeRows.Overrun) + 1;
    }

    /// <summary>The offset of each sample in the row that was last given to <see cref="Find"/>.</summary>
    public int* OffsetsQ4 => _samples;

    public void Begin(StripeReading banding)
    {
        if (!banding.Found)
        {
            new Span<int>(_samples, _width).Clear();
            return;
        }

        static int Edge(double deviations, double variance) => (int)Math.Round(
            Math.Min(Math.ScaleB(deviations * Math.Sqrt(2 * variance), StripeEstimator.FractionBits), LargestEdgeQ4));

        int window = WindowBlocks * _blockWidth;
        double offsets = banding.Offsets * banding.Offsets, noise = banding.Noise * banding.Noise;
        _sampleEdgeQ4 = Edge(SampleEdge, offsets + noise);
        _lineEdge = window * Edge(LineEdge, offsets + (noise / window));
        _shareQ24 = (long)Math.ScaleB(Math.Min(RowShareBoost * offsets / (offsets + (noise / window)), 1) / window, 24);
    }

    /// <summary>Adds a row to the profile. The profile may wrap, as only its differences are used.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Add(int y, TSample* row, TSample* above)
    {
        int* profile = (int*)_profile[y], rises = _samples, blocks = _blocks;
        if (y == 0)
        {
            new Span<int>(profile, _blockCount).Clear();
            return;
        }

        V edge = V.Of(_sampleEdgeQ4);
        for (nint x = 0, width = _width; x < width; x += V.Count)
        {
            V.Store(rises + x, WithoutEdges((V.Load(row + x) - V.Load(above + x)) << StripeEstimator.FractionBits, edge));
        }

        for (int x = _width; x < _blockCount * _blockWidth; x++)
        {
            rises[x] = rises[Math.Max((2 * _width) - 1 - x, 0)];
        }

        for (int block = 0; block < _blockCount; block++)
        {
            int sum = 0;
            for (int* end = rises + _blockWidth; rises < end; rises += 4)
            {
                sum += rises[0] + rises[1] + rises[2] + rises[3];
            }

            blocks[block] = sum;
        }

        blocks[-1] = blocks[0];
        blocks[_blockCount] = blocks[_blockCount - 1];
        int* before = (int*)_profile[y - 1];
        for (nint x = 0; x < _blockCount; x += V.Count)
        {
            V.Store(profile + x, V.Load(before + x) + V.Load(blocks + x - 1) + V.Load(blocks + x) + V.Load(blocks + x + 1));
        }
    }

    /// <summary>Fills <see cref="OffsetsQ4"/> for a row, once the rows up to <paramref name="last"/> have been added.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Find(int y, int last)
    {
        int first = Math.Max(y - Neighbors, 0);
        int* own = (int*)_profile[y], sums = _blocks, offsets = _samples;
        V edge = V.Of(_lineEdge);
        new Span<int>(sums, _blockCount).Clear();
        for (int other = first; other <= last; other++)
        {
            int* profile = (int*)_profile[other];
            for (nint x = 0, count = _blockCount; x < count; x += V.Count)
            {
                V.Store(sums + x, V.Load(sums + x) + WithoutEdges(V.Load(own + x) - V.Load(profile + x), edge));
            }
        }

        // A vector that is wider than a block runs into the next, which is written after it.
        long shareQ24 = _shareQ24 / (last - first + 1);
        for (int block = 0; block < _blockCount; block++, offsets += _blockWidth)
        {
            V offset = V.Of(((sums[block] * shareQ24) + (1 << 23)) >> 24);
            for (int x = 0; x < _blockWidth; x += V.Count)
            {
                V.Store(offsets + x, offset);
            }
        }
    }

    /// <summary>A difference as it is up to an edge, and from there falling in a line to 0 at twice the edge.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V WithoutEdges(V difference, V edge)
    {
        V twice = edge + edge, near = Lane.Clamp(difference, default(V) - edge, edge);
        return near + near - Lane.Clamp(difference, default(V) - twice, twice);
    }
}
