using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Gives stars and print back the samples that the impulse passes took from them. The passes see one colour at a time, and in
/// one colour of a mosaic a star is a single sample.
/// </summary>
internal sealed unsafe class SourceGuard<T, V> : Stage
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly Stage _passes;
    private readonly ImpulseEstimator[] _estimators;
    private readonly CountStep? _countStep;
    private readonly SensorRows<T> _noisy;
    private readonly LocalNoise<T, V>[] _noise;
    private readonly Marks<T, V> _marks;
    private readonly byte* _repaired;
    private GuardPlan _plan;

    /// <param name="channels">One channel, or a mosaic's four in reading order.</param>
    /// <param name="passes">What repairs them.</param>
    /// <param name="estimators">What the passes follow.</param>
    /// <param name="countStep">Null for bytes.</param>
    public SourceGuard(Channel[] channels, Stage passes, ImpulseEstimator[] estimators, CountStep? countStep)
        : base(passes.Lag, Math.Max(passes.Reach, Math.Max(LocalNoise<T, V>.Reach, SensorRows<T>.RowRadius)))
    {
        (_passes, _estimators, _countStep) = (passes, estimators, countStep);
        _noisy = new(channels, Lag);
        _noise = [.. channels.Select(channel => new LocalNoise<T, V>(channel))];
        _marks = new(channels[0]);
        _repaired = PaddedRows.Ring(channels[0].Memory, 1, ((_noisy.Spacing - 1) * _noisy.Pitch) + channels[0].RowBytes)[0];
    }

    protected override void OnBegin()
    {
        _passes.Begin();
        _plan = GuardPlan.For(_estimators);
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        if (!_plan.IsActive)
        {
            _passes.Push(input, count, output);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            _noisy.Add(input[i], RowsIn + i);
            if (_passes.Push(input.Skip(i), 1, new(_repaired, 0)) == 1)
            {
                Restore(RowsIn + i - Lag, int.MaxValue, output[RowsIn + i - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output)
    {
        _passes.Drain(_plan.IsActive ? _repaired : output);
        if (_plan.IsActive)
        {
            Restore(RowsOut, RowsIn, output);
        }
    }

    private void Restore(int y, int height, byte* output)
    {
        for (int phase = 0, spacing = _noisy.Spacing; phase < spacing; phase++)
        {
            var noise = _noise[_noisy.ColorOf(phase, y)];
            noise.Follow(_noisy, y, height, _countStep?.Levels ?? 1, _plan.Demands.IsCrowded);
            T* noisy = _noisy[phase, y], repaired = (T*)(_repaired + (phase * _noisy.Pitch));
            int width = _noisy.WidthOf(phase);
            foreach (int x in _marks.Find(new Changed(noisy, repaired, noise.Sums, _plan.KeepsOverlays), width))
            {
                var at = _noisy.Around(phase, x, y, height);
                if (IsPicture(at, (int)(Lane.Extend(noisy[x]) - Lane.Extend(repaired[x])), noise.DeviationQ6(x)))
                {
                    repaired[x] = noisy[x];
                }
            }

            Rows.Copy(repaired, output + (phase * _noisy.Pitch), width * sizeof(T));
        }
    }

    private bool IsPicture(Neighborhood<T> at, int lowered, int noiseQ6)
    {
        if (lowered > 0 && CompactSource.Covers(at, noiseQ6, _plan.Demands))
        {
            return true;
        }

        at.IsNegative = lowered < 0;
        int changeQ6 = Math.Abs(lowered) * Neighborhood<T>.OneQ6, slackQ6 = changeQ6 / ChangePerStrokeSlack;
        return (_plan.KeepsStrokes && Cluster.SizeAbove(at, at[0, 0] - slackQ6) > SourceTuning.LargestCluster)
            || (_plan.KeepsOverlays && Overlay.MayCover(at, at[0, 0] - (changeQ6 / 2)) && Overlay.Covers(at));
    }

    /// <summary>Marks the samples that the passes moved by more than the noise.</summary>
    private readonly struct Changed(T* noisy, T* repaired, T* noiseSums, bool marksRaised) : IScreen<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V Quickly(nint x) =>
            V.SubtractOrZero(V.Distance(V.Load(noisy + x), V.Load(repaired + x)), V.Load(noiseSums + x) >>> LeastChangeShift);

        [MethodImpl(AggressiveInlining)]
        public V Closely(nint x) => marksRaised ? V.Of(-1) : V.Less(V.Load(repaired + x), V.Load(noisy + x));
    }
}
