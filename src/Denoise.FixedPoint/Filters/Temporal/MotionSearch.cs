using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Finds where each block was in the last frame, by walking downhill from no move or from the move of the block above. It looks
/// at no block beside it, which may be another thread's.
/// </summary>
internal sealed class MotionSearch<V>(BlockRow row)
    where V : struct, ILanes<V>
{
    private SearchTuning _tuning;
    private float _wideGain;
    private bool _looksFar;

    public void Begin(TemporalNoise noise) => (_tuning, _wideGain, _looksFar) =
        (noise.CameraIsStill ? SearchTuning.Still : SearchTuning.Moving, (float)noise.WideGain, !noise.CameraIsStill);

    /// <param name="x">The block's first column.</param>
    /// <param name="still">The cost of no move.</param>
    /// <param name="above">The move of the block above.</param>
    /// <param name="quiet">The cost that noise alone would have.</param>
    /// <param name="share">The share of the noise that is in the history.</param>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public Move Find(nint x, int still, Move above, float quiet, float share)
    {
        WholeMove start = above.Nearest;
        Costs atStart = BlockMatch<V>.CostsAround(row, x, start);
        float chance = _wideGain * quiet * share, toBeat = atStart.Here + (start.IsNone ? 0 : chance * _tuning.SameMoveGain);
        bool follows = start.IsNone || toBeat < still;
        if (!follows)
        {
            (start, toBeat, atStart) = (default, still, BlockMatch<V>.CostsAround(row, x, default));
        }

        Costs costs = atStart;
        WholeMove best = Descend(x, start, ref costs);
        if (_looksFar && costs.Here > LostCost * quiet)
        {
            best = LookFar(x, best, ref costs);
        }

        bool isNew = costs.Here + (chance * _tuning.NewMoveGain) + (still * _wideGain * _tuning.NewMoveShare) < toBeat;
        (best, costs) = isNew ? (best, costs) : (start, atStart);
        float trust = follows && !isNew ? _tuning.FractionTrust : 0;
        float right = Fraction(costs.Left, costs.Here, costs.Right, trust * (above.Right - best.Right), quiet, share);
        float down = Fraction(costs.Up, costs.Here, costs.Down, trust * (above.Down - best.Down), quiet, share);
        return new(Within(best.Right + right), Within(best.Down + down));
    }

    [MethodImpl(AggressiveInlining)]
    private static float Within(float move) => float.ClampNative(move, -SearchRange, SearchRange);

    [MethodImpl(AggressiveInlining)]
    private static int Downhill(int at, int before, int here, int after) =>
        before < int.Min(here, after) && at > -SearchRange ? at - 1 : after < here && at < SearchRange ? at + 1 : at;

    [MethodImpl(AggressiveOptimization)]
    private WholeMove Descend(nint x, WholeMove best, ref Costs costs)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            WholeMove next = new(
                Downhill(best.Right, costs.Left, costs.Here, costs.Right), Downhill(best.Down, costs.Up, costs.Here, costs.Down));
            if (next == best || (BlockMatch<V>.CostsAround(row, x, next) is var there && there.Here >= costs.Here))
            {
                break;
            }

            (best, costs) = (next, there);
        }

        return best;
    }

    /// <summary>Fine texture gives no slope to walk down, so a lost block tries the eight moves a stride from none.</summary>
    [MethodImpl(AggressiveOptimization)]
    private WholeMove LookFar(nint x, WholeMove best, ref Costs costs)
    {
        var (far, least) = (best, costs.Here);
        for (int i = 0; i < 9; i++)
        {
            WholeMove move = new(FarStride * ((i % 3) - 1), FarStride * ((i / 3) - 1));
            if (!move.IsNone && BlockMatch<V>.Cost(row, x, move) is var cost && cost < least)
            {
                (far, least) = (move, cost);
            }
        }

        if (far == best)
        {
            return best;
        }

        costs = BlockMatch<V>.CostsAround(row, x, far);
        return Descend(x, far, ref costs);
    }

    /// <summary>
    /// The lowest point of a parabola through three squared costs. It leaves the expected fraction only as far as chance does
    /// not explain, so a still history is seldom resampled.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private float Fraction(float before, float here, float after, float expected, float quiet, float share)
    {
        float unit = 1 / float.MaxNative(here, quiet), doubt = _wideGain * _tuning.FractionDoubt;
        (before, here, after) = (before * unit, here * unit, after * unit);
        float curve = float.MaxNative((before * before) + (after * after) - (2 * here * here), LeastCurve);
        float surprise = (before * before) - (after * after) - (2 * curve * expected);
        float excess = (surprise * surprise) - (doubt * doubt * (curve + (share * share)) / row.Height);
        return excess <= 0 ? expected : float.ClampNative(expected + (excess / (surprise * 2 * curve)), -0.5f, 0.5f);
    }
}
