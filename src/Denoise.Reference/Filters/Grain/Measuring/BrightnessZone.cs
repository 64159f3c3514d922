namespace Denoise.Reference;

/// <summary>The flattest blocks of one range of brightness.</summary>
/// <param name="Index">Which of the eight.</param>
/// <param name="Spectrum">Their mean spectrum.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Proof">From 0 to 1, how surely they are noise alone.</param>
internal sealed record BrightnessZone(int Index, double[] Spectrum, double Count, double Proof)
{
    private double Fine => Math.Min(Spectrum[0], Spectrum[1]) + (Spectrum[1] / 2);

    private double Roughness => (Spectrum[2] + Spectrum[3] + (Spectrum[5] / 2)) / (Spectrum[0] + Spectrum[1]);

    public static BrightnessZone Of(int index, IReadOnlyList<GrainBlock> blocks, double intact, int countStep)
    {
        var (spectrum, count, evenness) = GrainBlock.Flattest(blocks);
        double proof =
            SpectrumShape.Proof(spectrum, count, count / blocks.Count) * (1 - SpectrumShape.Gaps(spectrum, evenness, countStep));
        double whiteShare = proof > 0 ? intact * SpectrumShape.Whiteness(spectrum) * proof : 0;
        return new(index, SpectrumShape.Toward(spectrum, SpectrumShape.WhitePart(spectrum), whiteShare), count, proof);
    }

    /// <summary>
    /// A smooth curve through the zones' fine noise. It is fitted to fourth roots, which are nearly logarithms.
    /// </summary>
    public static double[] Curve(IReadOnlyList<BrightnessZone> zones)
    {
        const double Stiffness = 0.05;
        double total = zones.Sum(zone => zone.Count), usual = zones.Sum(zone => zone.Count * zone.Roughness) / total;
        double[] trust = new double[GrainProfile.Zones], measured = new double[GrainProfile.Zones];
        foreach (var zone in zones)
        {
            // Unless it is proved, noise grows by a fifth at most from zone to zone. A zone of few blocks may read low by chance.
            double likely =
                zones.Min(other => other.Fine * (1 + (0.5 / other.Count)) * Math.Pow(1.2, Math.Abs(zone.Index - other.Index)));
            double possible = double.Lerp(Math.Min(likely, zone.Fine), zone.Fine, zone.Proof);

            // A zone whose coarse bands stand out more than the others' do has no flat blocks, only texture.
            double smoothness = Math.Pow(usual / Math.Max(usual, zone.Roughness), 4);
            trust[zone.Index] = (zone.Count / total * smoothness * possible / zone.Fine) + zone.Proof;
            measured[zone.Index] = Math.Pow(possible, 0.25);
        }

        double[] curve = [.. measured.Select(_ => trust.Zip(measured, (a, b) => a * b).Sum() / trust.Sum())];
        for (int sweep = 0; sweep < 32; sweep++)
        {
            for (int i = 0; i < curve.Length; i++)
            {
                // Texture only ever adds, so a zone above the curve pulls less than one below it.
                double pull = trust[i] * (measured[i] > curve[i] ? 0.3 : 1);
                double neighbours = curve[Math.Max(i - 1, 0)] + curve[Math.Min(i + 1, curve.Length - 1)];
                curve[i] = ((pull * measured[i]) + (Stiffness * neighbours)) / (pull + (2 * Stiffness));
            }
        }

        // Texture and chance make uniform noise vary by a sixth.
        curve = [.. curve.Select(root => Math.Pow(root, 4))];
        return SpectrumShape.Toward(curve, curve.Min(), SpectrumShape.Ramp(curve.Max() / curve.Min(), 1.35, 1.15));
    }
}
