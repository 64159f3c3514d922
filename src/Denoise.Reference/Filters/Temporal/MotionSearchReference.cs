namespace Denoise.Reference;

/// <summary>Finds one block's move: a walk downhill over whole samples, and then a parabola for the fraction.</summary>
/// <param name="block">The block.</param>
/// <param name="noise">The noise of the frames before.</param>
/// <param name="quiet">The cost that noise alone would have.</param>
internal sealed class MotionSearchReference(MeanBlock block, TemporalNoiseReference noise, double quiet)
{
    private const int Range = 7;

    // Rounding moves a cost, the noise and a fraction of a sample by less than these.
    private const double CloseCost = 0.003, CloseNoise = 0.02, CloseFraction = 0.05;

    private readonly Dictionary<Move, double> costs = [];
    private readonly double share = block.Share(default);
    private bool wasClose;

    /// <summary>
    /// The block's move. A history keeps whatever rounding has tipped, so another program's move is then taken over.
    /// </summary>
    /// <param name="above">The move of the block above.</param>
    /// <param name="proposed">
    /// What the other program found. It counts if it is all but the same, or a comparison was a near tie.
    /// </param>
    public (Move Move, bool HasTipped) Find(Move above, Move? proposed)
    {
        Move own = Find(above), other = proposed ?? own;
        return own.Plus(-other.Right, -other.Down).Length < CloseFraction ? (other, false)
            : wasClose ? (other, true)
            : (own, false);
    }

    private Move Find(Move above)
    {
        bool isStill = noise.CameraIsStill;
        double still = Cost(default), chance = noise.WideGain * quiet * share;
        if (still == 0 || (isStill && !Less(1.02 * quiet, still, CloseNoise)))
        {
            return default;
        }

        Move start = above.Nearest;
        double toBeat = Cost(start) + (start == default ? 0 : chance * (isStill ? 0.075 : 0.03));
        bool follows = start == default || Less(toBeat, still);
        (start, toBeat) = follows ? (start, toBeat) : (default, still);

        Move best = Descend(start);
        best = !isStill && Less(1.2 * quiet, Cost(best), CloseNoise) ? LookFar(best) : best;
        double price = (chance * (isStill ? 0.16 : 0.13)) + (still * noise.WideGain * (isStill ? 0.04 : 0.01));
        bool isNew = Less(Cost(best) + price, toBeat);
        best = isNew ? best : start;

        double trust = follows && !isNew && !isStill ? 0.8 : 0;
        return new(
            Math.Clamp(best.Right + Fraction(best, 1, 0, trust * (above.Right - best.Right)), -Range, Range),
            Math.Clamp(best.Down + Fraction(best, 0, 1, trust * (above.Down - best.Down)), -Range, Range));
    }

    private double Cost(Move move) => costs.TryGetValue(move, out double cost) ? cost : costs[move] = block.Cost(move);

    private bool Less(double a, double b, double close = CloseCost)
    {
        wasClose |= Math.Abs(a - b) < close * b;
        return a < b;
    }

    private Move Descend(Move best)
    {
        for (int step = 0; step < 4; step++)
        {
            Move next = best.Plus(Downhill(best.Right, 1, 0), Downhill(best.Down, 0, 1));
            if (next == best || !Less(Cost(next), Cost(best)))
            {
                break;
            }

            best = next;
        }

        return best;

        int Downhill(double at, int right, int down)
        {
            double before = Cost(best.Plus(-right, -down)), after = Cost(best.Plus(right, down));
            return Less(before, Math.Min(Cost(best), after)) && at > -Range ? -1 : Less(after, Cost(best)) && at < Range ? 1 : 0;
        }
    }

    private Move LookFar(Move best)
    {
        Move far = Enumerable.Range(0, 9).Select(i => new Move(3 * ((i % 3) - 1), 3 * ((i / 3) - 1)))
            .Where(move => move != default && move != best)
            .Aggregate(best, (least, move) => Less(Cost(move), Cost(least)) ? move : least);
        return far == best ? best : Descend(far);
    }

    /// <summary>The lowest point of the parabola through three squared costs, drawn toward the expected one by chance.</summary>
    private double Fraction(Move best, int right, int down, double expected)
    {
        double Squared(int side) => Math.Pow(Cost(best.Plus(side * right, side * down)) / Math.Max(Cost(best), quiet), 2);

        double curve = Math.Max(Squared(-1) + Squared(1) - (2 * Squared(0)), 0.02);
        double surprise = Squared(-1) - Squared(1) - (2 * curve * expected);
        double doubt = noise.WideGain * (noise.CameraIsStill ? 2.8 : 0.55);
        double chance = doubt * doubt * (curve + (share * share)) / block.Height;

        // Where the costs barely bend, rounding alone moves their lowest point.
        wasClose |= CloseCost / curve > CloseFraction;
        return surprise * surprise > chance
            ? Math.Clamp(expected + ((surprise - (chance / surprise)) / (2 * curve)), -0.5, 0.5)
            : expected;
    }
}
