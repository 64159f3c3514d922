namespace Benchmarks;

/// <summary>The median milliseconds a frame, by build. Peers are timed with the JIT's cases and serve for all three.</summary>
internal sealed record Results(
    Dictionary<Case, double> Jit, Dictionary<Case, double> Native, Dictionary<Case, double> NativeAvx2, ProcessResult[] Processes)
{
    public Func<Case, double>[] Builds => [.. new[] { Native, Jit, NativeAvx2 }.Select(With)];

    public Func<Case, double> With(Dictionary<Case, double> build) => one => (one.IsPeer ? Jit : build).GetValueOrDefault(one, double.NaN);
}
