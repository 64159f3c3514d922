using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// What all strips of one channel share from frame to frame: the noise, the working scale, and whether their histories hold
/// the last frame. Only a frame that was filtered to its end is committed, so a survey or a broken frame never is.
/// </summary>
internal sealed unsafe class TemporalEstimator : Estimator
{
    private readonly List<FrameHistory> _histories = [];
    private readonly GrainEstimator? _grain;
    private readonly BlockSums* _sums;
    private readonly BlockNoise* _blocks;
    private readonly int _columns, _rowSpacing;
    private long _lastFingerprint;
    private int _repeats;
    private bool _isCommitted;

    /// <param name="channel">The channel.</param>
    /// <param name="noiseFactor">What the measured noise is multiplied by.</param>
    /// <param name="grain">What measures the noise for shrinkage, or null for chroma. It is updated first.</param>
    public TemporalEstimator(Channel channel, double noiseFactor, GrainEstimator? grain)
        : base(tallyLength: 1)
    {
        var (width, height) = channel.WholeSize(field: 0);
        (_grain, _columns, Level) = (grain, width / Block, 1 << MeanRows.FractionBits(channel));
        int mostRows = Math.Max(LeastMeasuredRows, MeasuredBlocks / Math.Max(_columns, 1)), capacity = mostRows * _columns;
        _rowSpacing = Math.Max(((height / Block) + mostRows - 1) / mostRows, 1);
        _sums = channel.Memory.Allocate<BlockSums>(capacity);
        _blocks = channel.Memory.Allocate<BlockNoise>(capacity);
        Noise = new TemporalNoise(capacity, channel.Memory, isChroma: channel.Name is 'U' or 'V');
        Working = new WorkingNoise(LeastNoise * Level, noiseFactor);
    }

    public TemporalNoise Noise { get; }

    public WorkingNoise Working { get; }

    /// <summary>A native level on the 16-bit scale.</summary>
    public double Level { get; }

    public bool IsOfMosaic => _grain is { IsMosaic: true };

    public bool HasHistory => IsReady && _isCommitted;

    /// <summary>
    /// To check a denoiser with one thread against the reference, where the move of each block is noted in turn.
    /// </summary>
    public List<(double Right, double Down)>? Moves { get; set; }

    public FrameHistory NewHistory(Channel channel)
    {
        _histories.Add(new FrameHistory(channel));
        return _histories[^1];
    }

    /// <summary>Where a row of blocks is recorded, or null for one that is not measured.</summary>
    public BlockSums* SumsOfRow(int blockRow) =>
        blockRow % _rowSpacing == 0 ? _sums + (blockRow / _rowSpacing * _columns) : null;

    public override void Interrupt() => _isCommitted = false;

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        int count = 0;
        long fingerprint = 0;
        for (int i = 0; i < totals[0]; i++)
        {
            // Dead flat blocks are borders, overlays or clipped, and say nothing about the noise.
            if (_sums[i].FineSamples > 0)
            {
                _blocks[count++] = new BlockNoise(_sums[i], Math.ScaleB(1, Working.Shift));
                fingerprint = (31 * fingerprint) + _sums[i].FineSamples;
            }
        }

        // A frame that is sent again, as a slow camera's are, is close to the history however noisy the camera is.
        (_repeats, _lastFingerprint) = (fingerprint == _lastFingerprint ? Math.Min(_repeats, MostRepeats) + 1 : 0, fingerprint);
        if (afresh)
        {
            Noise.Start(new(_blocks, count));
            _repeats = 0;
        }
        else if (HasHistory && _repeats is 0 or > MostRepeats)
        {
            Noise.Update(new(_blocks, count));
        }

        Working.Update(Noise, isFirst: !IsReady);
        if (_grain is not null)
        {
            Working.CompareWith(Noise, _grain, Level);
        }

        _isCommitted = IsReady && !Working.IsTooCoarse;
        Commit();
    }

    private void Commit()
    {
        foreach (var history in _histories)
        {
            history.Commit();
        }

        foreach (var history in _histories)
        {
            foreach (var owner in _histories)
            {
                if (_isCommitted && owner != history && owner.Field == history.Field)
                {
                    history.TakeHalo(owner);
                }
            }
        }
    }
}
