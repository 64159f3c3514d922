namespace Denoise.FixedPoint;

/// <summary>How noise depends on brightness: a smooth curve through each zone's finest bands, with a mean square of 1.</summary>
/// <remarks>It is fitted to fourth roots, which treat ratios almost as logarithms would.</remarks>
internal static unsafe class BrightnessCurve
{
    private const int Zones = GrainNoise.Zones, Sweeps = 32;
    private const double Stiffness = 0.05, Least = 0.25, Most = 2.5;

    // Twice the usual black level of raw and of limited-range video.
    private const double HighestBlack = 0.125;

    /// <summary>There must be at least one block.</summary>
    public static void Fit(GrainBlocks blocks, Span<double> byBrightness)
    {
        Span<double> trust = stackalloc double[Zones], measured = stackalloc double[Zones];
        byBrightness.Fill(MeasureZones(blocks, trust, measured));
        Smooth(byBrightness, trust, measured);
        foreach (ref double root in byBrightness)
        {
            root = FourthPower(root);
        }

        double squares = 0;
        foreach (var block in blocks.Kept)
        {
            squares += byBrightness[block.Zone] * byBrightness[block.Zone];
        }

        foreach (ref double factor in byBrightness)
        {
            factor = Math.Clamp(factor / Math.Sqrt(squares / blocks.Kept.Length), Least, Most);
        }
    }

    /// <summary>Returns the mean of the zones, weighted by trust.</summary>
    private static double MeasureZones(GrainBlocks blocks, Span<double> trust, Span<double> measured)
    {
        Span<double> spectrum = stackalloc double[GrainNoise.Bands], roughness = stackalloc double[Zones];
        Span<double> counts = stackalloc double[Zones], brightness = stackalloc double[Zones], fine = stackalloc double[Zones];
        double* asTheyAre = stackalloc double[Zones] { 1, 1, 1, 1, 1, 1, 1, 1 };
        double total = 0, usualRoughness = 0;
        for (int zone = 0; zone < Zones; zone++)
        {
            (counts[zone], brightness[zone]) = blocks.Flattest(zone, asTheyAre, spectrum);
            total += trust[zone] = counts[zone];
            fine[zone] = spectrum[0] + (spectrum[1] / 2);
            roughness[zone] = trust[zone] > 0 ? (spectrum[2] + spectrum[3] + (spectrum[5] / 2)) / (spectrum[0] + spectrum[1]) : 0;
            usualRoughness += trust[zone] * roughness[zone];
        }

        // A zone whose coarse bands stand out more than the others' do has no flat blocks, only texture.
        usualRoughness /= total;
        double weights = 0, sum = 0;
        for (int zone = 0; zone < Zones; zone++)
        {
            double possible = Possible(zone, fine, counts, brightness);
            measured[zone] = Math.Sqrt(Math.Sqrt(possible));
            trust[zone] *= possible < fine[zone] ? possible / fine[zone] : 1;
            trust[zone] *= (roughness[zone] > usualRoughness ? FourthPower(usualRoughness / roughness[zone]) : 1) / total;
            weights += trust[zone];
            sum += trust[zone] * measured[zone];
        }

        return sum / weights;
    }

    /// <summary>A zone's reading, held to what a sensor could make there, given each other zone. The rest is texture.</summary>
    private static double Possible(
        int zone, ReadOnlySpan<double> fine, ReadOnlySpan<double> counts, ReadOnlySpan<double> brightness)
    {
        double possible = fine[zone];
        for (int other = 0; other < Zones && counts[zone] > 0; other++)
        {
            // Variance rises at most in line with the light above black. After gamma, the deviation falls about as
            // 1 / brightness at most, until the shoulder of the tone curve in the last zone.
            bool rises = other < zone && brightness[other] > HighestBlack, falls = other > zone && other < Zones - 1;
            if (counts[other] > 0 && (rises || falls))
            {
                double ratio = rises
                    ? Math.Sqrt((brightness[zone] - HighestBlack) / (brightness[other] - HighestBlack))
                    : brightness[other] / Math.Max(brightness[zone], 0.001);

                // A zone of few blocks may read low by chance.
                possible = Math.Min(possible, fine[other] * ratio * 1.1 * (1 + (0.5 / counts[other])));
            }
        }

        return possible;
    }

    private static void Smooth(Span<double> curve, ReadOnlySpan<double> trust, ReadOnlySpan<double> measured)
    {
        for (int step = 0; step < Sweeps * Zones; step++)
        {
            // Texture only ever adds, so a zone above the curve pulls less than one below it.
            int zone = step % Zones;
            double pull = trust[zone] * (measured[zone] > curve[zone] ? 0.3 : 1);
            double neighbours = curve[Math.Max(zone - 1, 0)] + curve[Math.Min(zone + 1, Zones - 1)];
            curve[zone] = ((pull * measured[zone]) + (Stiffness * neighbours)) / (pull + (2 * Stiffness));
        }
    }

    private static double FourthPower(double value) => value * value * (value * value);
}
