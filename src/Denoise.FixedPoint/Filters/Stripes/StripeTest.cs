using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>Deviations in native levels. All are 0 where there are no stripes.</summary>
/// <param name="Offsets">Of the lines' offsets.</param>
/// <param name="Noise">Of the samples along a line.</param>
/// <param name="Error">Of the error in a whole line's measured offset.</param>
internal readonly record struct StripeReading(double Offsets, double Noise, double Error)
{
    public bool Found => Offsets > 0;
}

/// <summary>The means of the zones of some lines.</summary>
internal interface IZonedLines
{
    /// <summary>How many samples of each line a zone averages.</summary>
    int Samples(int zone);

    /// <summary>A zone's mean in a tested line, less its mean in the line before.</summary>
    float Rise(int tested, int zone);
}

/// <summary>Which of a channel's lines are tested: all of a few, or else runs spread over them.</summary>
internal readonly struct TestedLines(int lines)
{
    public int Count => Math.Min(lines, MostLines);

    public int RunLength => lines > MostLines ? RunLines : MostLines;

    public int LineOf(int tested) => (tested / RunLength * (lines / Runs)) + (tested % RunLength);

    /// <summary>The inverse of <see cref="LineOf"/>, or −1.</summary>
    public int IndexOf(int line)
    {
        var (run, place) = lines > MostLines ? Math.DivRem(line, lines / Runs) : (0, line);
        return run < Runs && place < RunLength ? (run * RunLength) + place : -1;
    }
}

/// <summary>
/// Tells stripes from scenery. Their offsets are the same in both halves of a line, are in most lines, and are unrelated
/// from one line to another at any distance.
/// </summary>
internal static unsafe class StripeTest
{
    private const double MedianOfMagnitudes = 0.6745;

    public static StripeReading Read<TLines>(TLines lines, int count, int runLength, bool wereFound)
        where TLines : IZonedLines
    {
        if (count < LeastLines)
        {
            return default;
        }

        float* shared = stackalloc float[MostLines], unshared = stackalloc float[MostLines];
        for (int line = 0; line < count; line++)
        {
            bool startsRun = line % runLength == 0;
            float first = startsRun ? 0 : MiddleRise(lines, line, 0), second = startsRun ? 0 : MiddleRise(lines, line, Zones / 2);
            shared[line] = (first + second) / 2;
            unshared[line] = (first - second) / 2;
        }

        double error = Deviation(unshared, count, runLength, distance: 1), least = double.MaxValue, greatest = 0, sum = 0;
        double bound = error * (Agreement + (AgreementByChance / Math.Sqrt(count))) * (wereFound ? AgreementToKeep : 1);
        int distances = Math.Min(LongestPeriod, count / 3);
        for (int distance = 1; distance <= distances; distance++)
        {
            double deviation = Deviation(shared, count, runLength, distance);
            (least, greatest, sum) = (Math.Min(least, deviation), Math.Max(greatest, deviation), sum + deviation);
            if (least <= bound || least < LeastWhiteness * greatest)
            {
                return default;
            }
        }

        double mean = sum / distances, offsets = Math.Sqrt((mean * mean) - (error * error));
        double noise = Noise(lines, count, runLength);
        return offsets >= Faintest * noise && offsets <= Strongest * noise ? new(offsets, noise, error) : default;
    }

    /// <summary>The mean of the middle two of four zones.</summary>
    private static float MiddleRise<TLines>(TLines lines, int line, int zone)
        where TLines : IZonedLines
    {
        float a = lines.Rise(line, zone), b = lines.Rise(line, zone + 1);
        float c = lines.Rise(line, zone + 2), d = lines.Rise(line, zone + 3);
        return (Math.Max(Math.Min(a, b), Math.Min(c, d)) + Math.Min(Math.Max(a, b), Math.Max(c, d))) / 2;
    }

    /// <summary>The deviation of unrelated offsets whose rises would differ as these do. A gradient does not count.</summary>
    private static double Deviation(float* rises, int count, int runLength, int distance)
    {
        float* magnitudes = stackalloc float[MostLines];
        int found = 0;
        for (int start = 0; start < count; start += runLength)
        {
            for (int line = start + 1, end = Math.Min(start + runLength, count) - distance; line < end; line++)
            {
                magnitudes[found++] = Math.Abs(rises[line + distance] - rises[line]);
            }
        }

        // Rises next to each other have a line in common.
        return Ranking.Select(magnitudes, found, found / 2) / MedianOfMagnitudes / Math.Sqrt(distance == 1 ? 6 : 4);
    }

    /// <summary>From how neighbouring zones differ in their second differences, in which the offsets cancel.</summary>
    private static double Noise<TLines>(TLines lines, int count, int runLength)
        where TLines : IZonedLines
    {
        float* magnitudes = stackalloc float[MostLines];
        int found = 0;
        for (int line = 0; line < count; line++)
        {
            if (line % runLength >= 2)
            {
                int zone = 2 * line % Zones;
                float curve = lines.Rise(line, zone) - lines.Rise(line - 1, zone);
                float beside = lines.Rise(line, zone + 1) - lines.Rise(line - 1, zone + 1);
                double gain = Math.Sqrt((6.0 / lines.Samples(zone)) + (6.0 / lines.Samples(zone + 1)));
                magnitudes[found++] = (float)(Math.Abs(curve - beside) / gain);
            }
        }

        return Ranking.Select(magnitudes, found, found / 2) / MedianOfMagnitudes;
    }
}
