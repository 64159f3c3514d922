using System.Globalization;

namespace EdgeDenoise.Frames;

/// <summary>Maps values to the 16-bit counts that filters work on: a value is <c>Offset + Step × count</c>.</summary>
/// <param name="Median">A typical value.</param>
/// <param name="IsExact">Whether every value is its own count.</param>
internal readonly record struct SampleScale(double Offset, double Step, double Median, bool IsExact = false)
{
    private const double White = ushort.MaxValue;

    // Rounding to a step then leaves a fourteenth of the noise's deviation, far less than filtering leaves.
    private const int StepsInDeviation = 4;

    private const int MostSampledRows = 128, MostSampledColumns = 256;

    /// <summary>
    /// The values themselves where they fit, or 0 to 1 as black to white, or else their whole range. Where that would drown the
    /// noise in one step, the scale is finer, and the rarest values lie beyond its ends.
    /// </summary>
    public static SampleScale Choose(long rows, int period, Span<double> row, Action<long, Span<double>> readRow)
    {
        var (least, most, whole, complete) = (double.MaxValue, double.MinValue, true, true);
        List<double> sample = [], differences = [];
        for (long y = 0; y < rows; y++)
        {
            readRow(y, row);
            foreach (double value in row)
            {
                if (double.IsFinite(value))
                {
                    (least, most) = (value < least ? value : least, value > most ? value : most);
                    whole = whole && value == Math.Floor(value);
                }
                else
                {
                    complete = false;
                }
            }

            for (int i = 0; y % ((rows / MostSampledRows) | 1) == 0 && i < row.Length; i += (row.Length / MostSampledColumns) | 1)
            {
                AddIf(sample, row[i], double.IsFinite(row[i]));
                double difference = i + period < row.Length ? Math.Abs(row[i + period] - row[i]) : 0;
                AddIf(differences, difference, double.IsFinite(difference) && difference > 0);
            }
        }

        // A mask's marker, such as -1e30, may fill much of a picture, and has no noise for the scale to hold.
        if (sample.Exists(value => value > least && value < most))
        {
            sample.RemoveAll(value => value == least || value == most);
        }

        sample.Sort();
        differences.Sort();
        double median = Quantile(sample, 0.5), range = most - least;

        // The median difference between two samples of Gaussian noise is 0.95 of its deviation.
        double coarsest = differences.Count > 0 ? Quantile(differences, 0.5) / StepsInDeviation : double.MaxValue;
        if (least >= 0 && most <= White && (whole || coarsest >= 1 && most > 1))
        {
            return new(0, 1, median, IsExact: whole && complete);
        }

        if (least >= 0 && most <= 1 && coarsest >= 1 / White)
        {
            return new(0, 1 / White, median);
        }

        double offset = least > 0 && least < range ? 0 : least, step = (most - offset) / White;
        if (step > coarsest)
        {
            // Three quarters of the scale hold all but a thousandth at each end, and an eighth lies below them.
            var (low, high) = (Quantile(sample, 0.001), Quantile(sample, 0.999));
            step = Math.Min(step, Math.Max(coarsest, (high - low) / (0.75 * White)));
            offset = Math.Max(offset, low - (step * White / 8));
        }

        return whole && step < 1 ? new(Math.Floor(offset), 1, median) : new(offset, double.IsNormal(step) ? step : 1, median);
    }

    /// <summary>The finest scale that holds all that this and another do.</summary>
    public SampleScale Joined(SampleScale other)
    {
        double offset = Math.Min(Offset, other.Offset), top = Math.Max(ValueOf(ushort.MaxValue), other.ValueOf(ushort.MaxValue));
        return (Offset, Step) == (other.Offset, other.Step) ? this : new(offset, (top - offset) / White, Median);
    }

    public ushort ToCount(double value) => (ushort)Math.Clamp(((value - Offset) / Step) + 0.5, 0, White);

    /// <summary>A value, moved as far as the filter moved its count.</summary>
    public double Corrected(double value, ushort filtered)
    {
        // A value beyond the scale that the filter took most of the way to the background was a hot pixel, and goes altogether.
        int count = ToCount(value);
        return Math.Abs(value - ValueOf(count)) > Step && Math.Abs(filtered - count) > Math.Abs(filtered - ToCount(Median))
            ? ValueOf(filtered)
            : value + ((filtered - count) * Step);
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Offset:G9} + {Step:G9} × n");

    private static double Quantile(List<double> sorted, double share) =>
        sorted.Count == 0 ? 0 : sorted[(int)(share * sorted.Count)];

    private static void AddIf(List<double> values, double value, bool wanted)
    {
        if (wanted)
        {
            values.Add(value);
        }
    }

    private double ValueOf(int count) => Offset + (Step * count);
}
