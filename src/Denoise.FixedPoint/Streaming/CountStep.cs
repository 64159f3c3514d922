namespace Denoise.FixedPoint;

/// <summary>
/// The levels from one count to the next: 1 as a rule, 16 for 12-bit counts shifted left into 16 bits, and 256 for an 8-bit
/// picture in 16. A floor on the noise that is stated in counts then means the same in every container.
/// </summary>
/// <remarks>
/// It is the smallest difference between neighbours that is common. Under noise of many counts it reads a little high, at
/// about a thirtieth of the noise, where no floor matters.
/// </remarks>
internal sealed class CountStep(int maxValue) : Estimator(Bins), IOnlyTallies
{
    // One for each bit length of a difference.
    private const int Bins = 17;

    // A repaired pixel or an impulse may fall between counts, so the rarest differences are passed over.
    private const double RareShare = 0.02;

    /// <summary>A power of two. It is never so large that the container holds fewer than 256 counts.</summary>
    public int Levels { get; private set; } = 1;

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        long unequal = 0, smaller = 0;
        foreach (long count in totals[1..])
        {
            unequal += count;
        }

        int length = 1;
        while (unequal > 0 && (smaller += totals[length]) <= RareShare * unequal)
        {
            length++;
        }

        Levels = 1 << Math.Min(length - 1, Math.Max(Lane.BitLength(maxValue) - 8, 0));
    }
}

/// <summary>Tallies a sparse grid of differences along the rows for a <see cref="CountStep"/>.</summary>
internal sealed unsafe class CountStepProbe<TSample> : Probe
    where TSample : unmanaged
{
    private const int RowSpacing = 16, SamplesInRow = 64;

    private readonly long[] _tally;
    private readonly int _spacing, _first, _end;

    public CountStepProbe(Channel channel, CountStep estimator)
        : base(reach: 1)
    {
        int wholeWidth = channel.Strip.Stored.ChannelWidth(channel.Name, channel.Strip.Layout.Width);
        _tally = estimator.NewTally(channel.Memory);
        _spacing = (wholeWidth / SamplesInRow) | 1;
        _first = ((channel.Origin + channel.OwnedFirst + _spacing - 1) / _spacing * _spacing) - channel.Origin;

        // Bytes are always whole counts.
        _end = sizeof(TSample) == 1 ? 0 : Math.Min(channel.OwnedEnd, wholeWidth - 1 - channel.Origin);
    }

    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int i = -firstRow & (RowSpacing - 1); i < count; i += RowSpacing)
        {
            var row = (TSample*)rows[i];
            for (int x = _first; x < _end; x += _spacing)
            {
                _tally[Lane.BitLength(Math.Abs(Lane.Extend(row[x]) - Lane.Extend(row[x + 1])))]++;
            }
        }
    }
}
