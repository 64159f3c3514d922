namespace Denoise.Reference;

/// <summary>Kim and Nam 2011: a mean whose weights fall linearly from 1 to 0 between two distances from the centre.</summary>
public static class SoftSigmaReference
{
    /// <summary>The knees are σ and 2.5σ unless given. Without σ, Bartlett's estimate stands in.</summary>
    public static Plane Apply(Plane input, double? sigma = null, double? low = null, double? high = null)
    {
        double noise = sigma ?? BartlettReference.Sigma(input);
        double full = input.Native(low ?? noise);
        double none = input.Native(high ?? 2.5 * noise);

        double Weight(double distance) => distance <= full ? 1 : distance >= none ? 0 : (none - distance) / (none - full);

        return input.MapWindows(window =>
        {
            double[] weights = Array.ConvertAll(window, sample => Weight(Math.Abs(sample - window.Center())));
            return window.Zip(weights, (sample, weight) => sample * weight).Sum() / weights.Sum();
        });
    }
}
