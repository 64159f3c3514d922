namespace Denoise.Reference;

/// <summary>How many samples to the right and down a block's history is found.</summary>
internal readonly record struct Move(double Right, double Down)
{
    public Move Nearest => new(Math.Floor(Right + 0.5), Math.Floor(Down + 0.5));

    public double Length => double.Hypot(Right, Down);

    public Move Plus(double right, double down) => new(Right + right, Down + down);
}

/// <summary>A block of 16×16 new samples, or fewer rows at the bottom, and the history that it is held against.</summary>
/// <param name="Samples">The frame, filled up to whole blocks and pairs of rows.</param>
/// <param name="Means">The last frame's means.</param>
/// <param name="Shares">The share of the noise's deviation that is left in each of those.</param>
/// <param name="Left">The block's first column.</param>
/// <param name="Top">Its first row.</param>
internal sealed record MeanBlock(Plane Samples, Plane Means, Plane Shares, int Left, int Top)
{
    public const int Side = 16;

    /// <summary>The mean magnitude of a normal deviate.</summary>
    public static double MeanMagnitude { get; } = Math.Sqrt(2 / Math.PI);

    public int Height => Math.Min(Side, Samples.Height - Top);

    /// <summary>The mean of two of its rows.</summary>
    public double Brightness =>
        Enumerable.Range(Left, Side).Average(x => Samples[x, Top + (Height / 4)] + Samples[x, Top + (3 * Height / 4)]) / 2;

    /// <summary>What the noise in a history multiplies a difference's deviation by.</summary>
    public static double Spread(double share) => Math.Sqrt(1 + (share * share));

    /// <summary>The mean of a value over every row of the block, or every other.</summary>
    public double Mean(Func<int, int, double> valueAt, int rowStep = 1)
    {
        double sum = 0;
        for (int y = Top; y < Top + Height; y += rowStep)
        {
            for (int x = Left; x < Left + Side; x++)
            {
                sum += valueAt(x, y);
            }
        }

        return sum * rowStep / (Side * Height);
    }

    /// <summary>The deviation of a normal value, from its magnitudes on every other row.</summary>
    public double Deviation(Func<int, int, double> valueAt) =>
        Mean((x, y) => Math.Abs(valueAt(x, y)), rowStep: 2) / MeanMagnitude;

    /// <summary>The deviation of white noise with as much in its finest band as a plane has here.</summary>
    public double Fine(Plane plane) =>
        Deviation((x, y) => plane[x, y] - plane[x + 1, y] - plane[x, y + 1] + plane[x + 1, y + 1]) / 2;

    /// <summary>The mean absolute difference from the history at a whole move.</summary>
    public double Cost(Move move) => Mean((x, y) => Math.Abs(Samples[x, y] - Means[x + (int)move.Right, y + (int)move.Down]));

    public double ShareAt(int x, int y, Move move) => Shares[x + (int)move.Nearest.Right, y + (int)move.Nearest.Down];

    /// <summary>The history's share, by the middles of the block's quarters.</summary>
    public double Share(Move move) => Enumerable.Range(0, 4).Average(quarter =>
        ShareAt(Left + (Side * (1 + (2 * (quarter % 2))) / 4), Top + (Height * (1 + (2 * (quarter / 2))) / 4), move));

    /// <summary>The history of a sample, by Keys' cubic with a = −0.72.</summary>
    public double History(int x, int y, Move move)
    {
        static double Weight(double t) =>
            t <= 1 ? (1.28 * t * t * t) - (2.28 * t * t) + 1 : -0.72 * ((t * t * t) - (5 * t * t) + (8 * t) - 4);

        double sum = 0;
        for (int down = (int)Math.Floor(move.Down) - 1; down < move.Down + 2; down++)
        {
            for (int right = (int)Math.Floor(move.Right) - 1; right < move.Right + 2; right++)
            {
                sum += Weight(Math.Abs(right - move.Right)) * Weight(Math.Abs(down - move.Down)) * Means[x + right, y + down];
            }
        }

        return sum;
    }
}
