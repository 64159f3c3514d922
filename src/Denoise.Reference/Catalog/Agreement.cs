namespace Denoise.Reference;

/// <summary>How a result compares with the reference. Errors are in native levels.</summary>
/// <param name="Samples">How many samples were compared.</param>
/// <param name="Differing">Those that differ at all.</param>
/// <param name="NearTies">Those past the tolerance that were shown to be near ties.</param>
/// <param name="Faults">Those past the tolerance that were not.</param>
/// <param name="LargestError">The largest error, near ties apart.</param>
/// <param name="FirstFault">Where the first fault is, and its values.</param>
public readonly record struct Agreement(
    long Samples, long Differing, long NearTies, long Faults, int LargestError, string? FirstFault)
{
    public double DifferingShare => (double)Differing / Math.Max(Samples, 1);

    public double NearTieShare => (double)NearTies / Math.Max(Samples, 1);

    public static Agreement operator +(Agreement a, Agreement b) => new(
        a.Samples + b.Samples,
        a.Differing + b.Differing,
        a.NearTies + b.NearTies,
        a.Faults + b.Faults,
        Math.Max(a.LargestError, b.LargestError),
        a.FirstFault ?? b.FirstFault);

    /// <summary>No faults, and few enough near ties. On a tiny or contrived frame ask only for no <see cref="Faults"/>.</summary>
    public bool IsWithin(Tolerance tolerance) => Faults == 0 && NearTieShare <= tolerance.NearTieShare;
}
