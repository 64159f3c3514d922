using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>How noise depends on brightness: a smooth curve through each zone's finest bands, with a mean square of 1.</summary>
/// <remarks>It is fitted to fourth roots, which treat ratios almost as logarithms would.</remarks>
internal sealed unsafe class BrightnessCurve
{
    private const int Zones = GrainNoise.Zones, Bands = GrainNoise.Bands, Sweeps = 32;

    private readonly double[] _spectra = new double[Zones * Bands];
    private readonly double[] _counts = new double[Zones];
    private readonly double[] _proofs = new double[Zones];

    /// <summary>The middle band of the noisiest zone, as far as it is proved to be noise.</summary>
    public double LoudestProved { get; private set; }

    /// <summary>Reads the flattest blocks of each zone. As far as <paramref name="intact"/>, white noise is flattened.</summary>
    public void Measure(GrainBlocks blocks, double intact, int countStep)
    {
        double* asTheyAre = stackalloc double[Zones] { 1, 1, 1, 1, 1, 1, 1, 1 };
        LoudestProved = 0;
        for (int zone = 0; zone < Zones; zone++)
        {
            var spectrum = SpectrumOf(zone);
            var flat = blocks.Flattest(zone, asTheyAre, spectrum);
            (_counts[zone], _proofs[zone]) = (flat.Count, flat.Share > 0 ? Spectra.Proof(spectrum, flat, countStep) : 0);
            if (_proofs[zone] > 0)
            {
                Spectra.MoveToward(spectrum, Spectra.WhitePart(spectrum), intact * Spectra.Whiteness(spectrum) * _proofs[zone]);
                LoudestProved = Math.Max(LoudestProved, _proofs[zone] * spectrum[GrainNoise.MiddleBand]);
            }
        }
    }

    /// <summary>There must be at least one block.</summary>
    public void Fit(GrainBlocks blocks, Span<double> byBrightness)
    {
        Span<double> trust = stackalloc double[Zones], measured = stackalloc double[Zones];
        byBrightness.Fill(Weigh(trust, measured));
        Smooth(byBrightness, trust, measured);
        double least = double.PositiveInfinity, most = 0;
        foreach (ref double root in byBrightness)
        {
            root = FourthPower(root);
            (least, most) = (Math.Min(least, root), Math.Max(most, root));
        }

        Spectra.MoveToward(byBrightness, least, Uniform.At(most / least));

        double squares = 0;
        foreach (var block in blocks.Kept)
        {
            double factor = byBrightness[blocks.Zone(block.Number)];
            squares += factor * factor;
        }

        foreach (ref double factor in byBrightness)
        {
            factor /= Math.Sqrt(squares / blocks.Kept.Length);
        }
    }

    /// <summary>
    /// The spectrum of the zones that are proved to be noise, each divided by its factor. Returns their share of the flat blocks'
    /// power, so that a noisy sky decides over a quiet surround whose spectrum has another shape.
    /// </summary>
    public double ProvedSpectrum(ReadOnlySpan<double> byBrightness, Span<double> spectrum)
    {
        double proved = 0, all = 0;
        spectrum.Clear();
        for (int zone = 0; zone < Zones; zone++)
        {
            double power = _counts[zone] * byBrightness[zone] * byBrightness[zone];
            (proved, all) = (proved + (power * _proofs[zone]), all + power);
            for (int band = 0; band < Bands; band++)
            {
                spectrum[band] += power * _proofs[zone] * SpectrumOf(zone)[band] / byBrightness[zone];
            }
        }

        foreach (ref double band in spectrum)
        {
            band = proved > 0 ? band / proved : 0;
        }

        return proved / all;
    }

    private static void Smooth(Span<double> curve, ReadOnlySpan<double> trust, ReadOnlySpan<double> measured)
    {
        for (int step = 0; step < Sweeps * Zones; step++)
        {
            int zone = step % Zones;
            double pull = trust[zone] * (measured[zone] > curve[zone] ? PullFromAbove : 1);
            double neighbours = curve[Math.Max(zone - 1, 0)] + curve[Math.Min(zone + 1, Zones - 1)];
            curve[zone] = ((pull * measured[zone]) + (Stiffness * neighbours)) / (pull + (2 * Stiffness));
        }
    }

    private static double FourthPower(double value) => value * value * (value * value);

    private Span<double> SpectrumOf(int zone) => _spectra.AsSpan(zone * Bands, Bands);

    private double Fine(int zone) => Math.Min(SpectrumOf(zone)[0], SpectrumOf(zone)[1]) + (SpectrumOf(zone)[1] / 2);

    private double Roughness(int zone)
    {
        var spectrum = SpectrumOf(zone);
        return _counts[zone] > 0 ? (spectrum[2] + spectrum[3] + (spectrum[5] / 2)) / (spectrum[0] + spectrum[1]) : 0;
    }

    /// <summary>Gives each zone's reading and how far it is trusted, and returns their weighted mean.</summary>
    private double Weigh(Span<double> trust, Span<double> measured)
    {
        double total = 0, usualRoughness = 0;
        for (int zone = 0; zone < Zones; zone++)
        {
            total += _counts[zone];
            usualRoughness += _counts[zone] * Roughness(zone);
        }

        // A zone whose coarse bands stand out more than the others' do has no flat blocks, only texture.
        usualRoughness /= total;
        double weights = 0, sum = 0;
        for (int zone = 0; zone < Zones; zone++)
        {
            double fine = Fine(zone), possible = Unproved(zone);
            possible += _proofs[zone] * (fine - possible);
            measured[zone] = Math.Sqrt(Math.Sqrt(possible));
            trust[zone] = _counts[zone] / total * (possible < fine ? possible / fine : 1)
                * (Roughness(zone) > usualRoughness ? FourthPower(usualRoughness / Roughness(zone)) : 1);
            trust[zone] += ProvedTrust * _proofs[zone];
            weights += trust[zone];
            sum += trust[zone] * measured[zone];
        }

        return sum / weights;
    }

    /// <summary>A zone's reading, held to what each other zone makes likely. The rest is texture.</summary>
    private double Unproved(int zone)
    {
        double possible = Fine(zone);
        for (int other = 0; other < Zones; other++)
        {
            // A zone of few blocks may read low by chance.
            double most = _counts[other] > 0 ? Fine(other) * (1 + (0.5 / _counts[other])) : possible;
            for (int apart = Math.Abs(zone - other); apart > 0; apart--)
            {
                most *= UnprovedZoneRatio;
            }

            possible = Math.Min(possible, most);
        }

        return possible;
    }
}
