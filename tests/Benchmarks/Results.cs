using EdgeDenoise.Verifying;

namespace Benchmarks;

/// <summary>The median milliseconds a frame, by build. Peers are timed with the JIT's trials and serve for all three.</summary>
internal sealed record Results(
    Dictionary<Trial, double> Jit,
    Dictionary<Trial, double> Native,
    Dictionary<Trial, double> NativeAvx2,
    ProcessResult[] Processes)
{
    public Func<Trial, double>[] Builds => [.. new[] { Native, Jit, NativeAvx2 }.Select(With)];

    public Func<Trial, double> With(Dictionary<Trial, double> build) =>
        one => (one.IsPeer ? Jit : build).GetValueOrDefault(one, double.NaN);
}
