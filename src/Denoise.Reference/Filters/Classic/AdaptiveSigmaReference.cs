namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the modified K-sigma filter with delta = alpha·s, only where the centre is noise.</summary>
public static class AdaptiveSigmaReference
{
    public static Plane Apply(Plane input, double alpha, int k)
    {
        Plane deviation = LocalDeviation.Of(input);
        return input.Map((x, y) => At(input.Window(x, y), deviation[x, y], alpha * deviation[x, y], k));
    }

    /// <summary>Accepts what the filter gives when a nearly equal s tips the noise test or moves a sample inside.</summary>
    public static NearTie NearTie(Plane input, double alpha, int k)
    {
        Plane deviation = LocalDeviation.Of(input);
        return (x, y, actual) =>
        {
            double[] window = input.Window(x, y);
            double[] ends = LocalDeviation.NearTies(deviation[x, y], input);

            // The result changes only where delta reaches a sample, so these are all the cases.
            IEnumerable<double> deltas = window
                .Select(sample => Math.Clamp(Math.Abs(sample - window.Center()), alpha * ends[0], alpha * ends[1]));
            return ends.Any(s => deltas.Any(delta => Math.Abs(Math.Floor(At(window, s, delta, k) + 0.5) - actual) <= 1));
        };
    }

    private static double At(double[] window, double deviation, double delta, int k) =>
        LocalDeviation.MarksNoise(window, deviation) ? ModifiedKSigmaReference.At(window, delta, k) : window.Center();
}
