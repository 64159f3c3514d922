using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>Finds how strong one channel's row banding is, and the offset of each of its columns.</summary>
internal sealed unsafe class StripeEstimator : Estimator
{
    /// <summary>The slots of the tally, which the first strip fills.</summary>
    public const int RowsSeen = 0, RowsTested = 1;

    /// <summary>Offsets are in sixteenths of a level.</summary>
    public const int FractionBits = 4;

    private readonly float* _profile;
    private readonly float* _latest;
    private int _idleFrames;

    public StripeEstimator(Channel channel)
        : base(tallyLength: 2)
    {
        var (width, height) = channel.WholeSize(field: 0);
        RowSums = new RowSums(width, height);
        ColumnSums = new ColumnSums(channel, width, height);
        _profile = channel.Memory.Allocate<float>(2 * width);
        _latest = _profile + width;
        ColumnOffsetsQ4 = channel.Memory.Allocate<int>(width + StripeRows.Overrun);
    }

    public RowSums RowSums { get; }

    public ColumnSums ColumnSums { get; }

    public StripeReading Banding { get; private set; }

    public StripeReading Columns { get; private set; }

    /// <summary>For each column of the whole channel. All are 0 until <see cref="Columns"/> are found.</summary>
    public int* ColumnOffsetsQ4 { get; }

    public bool MeasuresThisFrame => !IsReady || _idleFrames == 0;

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        if (MeasuresThisFrame)
        {
            bool hadColumns = Columns.Found && !afresh;
            Banding = RowSums.Read((int)totals[RowsTested], Banding.Found && !afresh);
            Columns = ColumnSums.Read((int)totals[RowsSeen], hadColumns);
            UpdateOffsets(hadColumns);
        }

        // A survey may have seen only the top rows, so the frame after it is measured too.
        _idleFrames = !IsReady || Banding.Found || Columns.Found ? 0 : (_idleFrames + 1) % IdleFrames;
    }

    private void UpdateOffsets(bool smooths)
    {
        int width = ColumnSums.Width;
        if (!Columns.Found)
        {
            new Span<int>(ColumnOffsetsQ4, width).Clear();
            return;
        }

        MeasureOffsets(width);
        double change = 0;
        for (int x = 0; x < width; x++)
        {
            change += (_latest[x] - ColumnOffsetsQ4[x]) * (_latest[x] - ColumnOffsetsQ4[x]);
        }

        bool jumped = Math.Sqrt(change / width) > ColumnJump * Math.ScaleB(Columns.Offsets, FractionBits);
        double share = smooths && !jumped ? ColumnSmoothing : 1;
        for (int x = 0; x < width; x++)
        {
            ColumnOffsetsQ4[x] += (int)Math.Round(share * (_latest[x] - ColumnOffsetsQ4[x]));
        }
    }

    /// <summary>A column's offset is how far it stands above those of its neighbours that no edge parts from it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void MeasureOffsets(int width)
    {
        double height = _profile[0] = 0;
        for (int x = 1; x < width; x++)
        {
            _profile[x] = (float)(height += ColumnSums.CommonRise(x));
        }

        double variance = (Columns.Offsets * Columns.Offsets) + (Columns.Error * Columns.Error);
        float edge = (float)(LineEdge * Math.Sqrt(2 * variance));
        float shareQ4 = (float)Math.ScaleB(Columns.Offsets * Columns.Offsets / variance, FractionBits);
        for (int x = 0; x < width; x++)
        {
            int first = Math.Max(x - Neighbors, 0), last = Math.Min(x + Neighbors, width - 1);
            float sum = 0;
            for (int other = first; other <= last; other++)
            {
                float difference = _profile[x] - _profile[other];
                sum += (2 * Math.Clamp(difference, -edge, edge)) - Math.Clamp(difference, -2 * edge, 2 * edge);
            }

            _latest[x] = shareQ4 * sum / (last - first + 1);
        }
    }
}
