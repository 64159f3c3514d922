namespace Denoise.Reference;

/// <summary>Deviations, in native levels, of the lines' offsets, of the noise, and of a measured offset's error.</summary>
public sealed record StripeDeviations(double Offsets, double Noise, double Error);

/// <summary>
/// Whether lines have offsets of their own. The library's <c>StripeTuning</c> gives the reason for each number.
/// </summary>
internal static class StripeTestReference
{
    public const int Zones = 8;

    private const int Runs = 4, RunLines = 64, LeastLines = 32, LongestPeriod = 24;
    private const double Agreement = 1.5, AgreementByChance = 8, LeastWhiteness = 0.45, Faintest = 0.1, Strongest = 10;

    /// <param name="lines">How many lines there are.</param>
    /// <param name="zoneSamples">How many samples a zone averages.</param>
    /// <param name="rises">For a line, how far each zone's mean is above that of the line before.</param>
    public static StripeDeviations? Read(int lines, int zoneSamples, Func<int, double[]> rises)
    {
        if (lines < LeastLines || zoneSamples < 2)
        {
            return null;
        }

        int count = Math.Min(lines, Runs * RunLines);
        double[][][] runs = lines == count
            ? [[.. Enumerable.Range(1, lines - 1).Select(rises)]]
            : [.. Enumerable.Range(0, Runs)
                .Select(run => Enumerable.Range((run * (lines / Runs)) + 1, RunLines - 1).Select(rises).ToArray())];

        double Deviation(int sign, int distance) => RobustDeviation(
            from run in runs
            let halves =
                Array.ConvertAll(run, zones => (zones[..(Zones / 2)].Median() + (sign * zones[(Zones / 2)..].Median())) / 2)
            from difference in halves.Zip(halves.Skip(distance), (a, b) => a - b)
            select difference / Math.Sqrt(distance == 1 ? 6 : 4));

        double error = Deviation(sign: -1, distance: 1);
        double[] shared = [.. Enumerable.Range(1, Math.Min(LongestPeriod, count / 3)).Select(distance => Deviation(1, distance))];
        if (shared.Min() <= error * (Agreement + (AgreementByChance / Math.Sqrt(count)))
            || shared.Min() < LeastWhiteness * shared.Max())
        {
            return null;
        }

        double offsets = Math.Sqrt((shared.Mean() * shared.Mean()) - (error * error));
        double noise = RobustDeviation(
            from run in runs
            from i in Enumerable.Range(1, run.Length - 1)
            let zone = 2 * (i + 1) % Zones
            select (run[i][zone] - run[i - 1][zone] - run[i][zone + 1] + run[i - 1][zone + 1]) * Math.Sqrt(zoneSamples / 12.0));
        return offsets >= Faintest * noise && offsets <= Strongest * noise ? new(offsets, noise, error) : null;
    }

    private static double RobustDeviation(IEnumerable<double> values)
    {
        double[] magnitudes = [.. values.Select(Math.Abs).Order()];
        return magnitudes[magnitudes.Length / 2] / 0.6745;
    }
}
