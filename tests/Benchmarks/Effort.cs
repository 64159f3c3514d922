namespace Benchmarks;

/// <summary>
/// How long to measure for. The quick run only shows that everything works: its figures are too rough to quote.
/// </summary>
/// <param name="Rounds">
/// A shared machine has slow minutes, which would fall on one side of a ratio. The best round counts.
/// </param>
/// <param name="Iterations">The timings in a round, of which the median counts.</param>
/// <param name="Milliseconds">The length of one timing.</param>
/// <param name="ClipFrames">The frames that a whole process filters.</param>
internal sealed record Effort(int Rounds, int Iterations, int Milliseconds, int ClipFrames)
{
    public static Effort Full { get; } = new(Rounds: 3, Iterations: 5, Milliseconds: 25, ClipFrames: 120);

    public static Effort Quick { get; } = new(Rounds: 1, Iterations: 1, Milliseconds: 5, ClipFrames: 8);
}
