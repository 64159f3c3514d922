using static Denoise.FixedPoint.ImpulseTally;
using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Follows one channel's range and impulses from frame to frame, by an <see cref="ImpulseProbe{T, V}"/>'s counts.
/// </summary>
/// <param name="maxValue">The container's white.</param>
/// <param name="countStep">Null for bytes.</param>
internal sealed class ImpulseEstimator(int maxValue, CountStep? countStep) : Estimator(Length), IOnlyTallies
{
    private readonly List<long[]> _strips = [];
    private readonly double[] _counts = new double[Length];
    private bool _hasRangeMoved;

    /// <summary>That of the last frame. The next is counted by it, and takes any level beyond it for an extreme.</summary>
    public LevelRange Range { get; private set; } = new(0, maxValue);

    /// <summary>Follows the last few frames.</summary>
    public ImpulseReading Reading { get; private set; }

    /// <summary>
    /// The reading as it was when it last moved by enough to matter. A filter that follows this does not flicker.
    /// </summary>
    public ImpulseReading Settled { get; private set; }

    /// <summary>A tally whose highest and lowest level are also read, as no sum of tallies holds them.</summary>
    public long[] NewStripTally(WorkingMemory memory)
    {
        _strips.Add(NewTally(memory));
        return _strips[^1];
    }

    protected override void Update(ReadOnlySpan<long> totals, bool afresh)
    {
        afresh |= _hasRangeMoved || HasJumped(totals, Black + Lone) || HasJumped(totals, White + Lone)
            || HasJumped(totals, Gentle + Far) || HasJumped(totals, AmidBlack + Struck) || HasJumped(totals, AmidWhite + Struck);
        for (int i = 0; i < _counts.Length; i++)
        {
            _counts[i] = afresh ? totals[i] : _counts[i] + ((totals[i] - _counts[i]) / AveragedFrames);
        }

        var countedBy = Range;
        Range = totals[Samples] == 0 ? new(0, maxValue) : MeasuredRange();
        NeedsAnotherSurvey = !IsReady && !NeedsAnotherSurvey && Range != countedBy;
        _hasRangeMoved = Math.Abs(Range.Black - countedBy.Black) + Math.Abs(Range.White - countedBy.White)
            > SettledRangeShare * Range.Span;

        var earlier = afresh ? ImpulseKind.None : Reading.Kind;
        bool hasRoom = Math.Min(Range.Span, countedBy.Span) >= LeastCounts * Range.Step;
        Reading = hasRoom ? new ImpulseReader(_counts, countedBy, earlier).Read() : default;
        if (afresh || Reading.Kind != Settled.Kind || Math.Abs(Reading.Grain - Settled.Grain) > SettledGrainParts
            || Math.Abs(Reading.Density - Settled.Density) > Math.Min(SettledDensityShare * Settled.Density, SettledDensity))
        {
            Settled = Reading;
        }
    }

    private LevelRange MeasuredRange()
    {
        long highest = 0, belowWhite = 0;
        foreach (long[] tally in _strips)
        {
            (highest, belowWhite) = (Math.Max(highest, tally[Highest]), Math.Max(belowWhite, tally[LowestBelowWhite]));
        }

        return new(maxValue - (int)belowWhite, (int)Math.Min(highest, maxValue), countStep?.Levels ?? 1);
    }

    private bool HasJumped(ReadOnlySpan<long> totals, int index) =>
        Math.Abs(totals[index] - _counts[index]) > JumpDeviations * Math.Sqrt(Math.Max(totals[index], _counts[index]));
}
