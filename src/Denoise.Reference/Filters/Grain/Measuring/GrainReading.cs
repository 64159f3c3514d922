namespace Denoise.Reference;

/// <summary>What one frame shows of one component's grain.</summary>
/// <param name="Noise">By band and by brightness.</param>
/// <param name="Regions">By region.</param>
/// <param name="White">The level at which the picture clips, or null if it does not reach one.</param>
/// <param name="Texture">From 0 where the flattest blocks were taken for noise to 1 where they were taken for texture.</param>
/// <param name="SigmaWithTexture">The deviation before that was taken out.</param>
internal sealed record GrainReading(
    GrainProfile Noise, GrainRegions Regions, double? White, double Texture, double SigmaWithTexture)
{
    /// <summary>The noisiest place in a frame is taken to be at most this many times its quietest.</summary>
    public const double WidestRatio = 32;

    /// <param name="component">What to measure.</param>
    /// <param name="luma">For chroma, the same frame's luma.</param>
    public static GrainReading Of(GrainComponent component, GrainReading? luma)
    {
        var (plane, step) = (component.Measured, component.CountStep);
        GrainBlock[] all = [.. GrainBlock.Of(plane, component.Brightness, component.Colors)];
        double? white = all.Length == 0 ? plane.MaxValue : WhiteOf(all.Max(block => block.Highest), plane.MaxValue, step);
        double black = all.Select(block => block.Lowest).DefaultIfEmpty().Min();
        GrainBlock[] blocks = [.. all.Where(block => !block.IsOverlaid(step, black))];

        // Clipping hides part of the noise, so such blocks are a last resort.
        GrainBlock[] unclipped = [.. blocks.Where(block => component.IsChroma || !block.IsClipped(white ?? double.MaxValue))];
        blocks = unclipped.Length * 8 >= blocks.Length ? unclipped : blocks;

        // What is left of a drawing is a few details, not noise. A small disc in a black mask is more than that.
        bool areFew = blocks.Length * 8 < all.Length;
        if (blocks.Length == 0 || (areFew && blocks.Length < 32))
        {
            return new(GrainProfile.White(0), new(plane, all, [], []), white, 0, 0);
        }

        // The chroma of RGB follows the curve of luma. That of YUV has no brightness at hand when it is filtered.
        bool isChromaPlane = component.IsChroma && component.Colors.Count == 1;
        var followed = isChromaPlane ? luma!.ForChromaPlane() : null;
        var noise = !component.IsChroma ? ZonesFor(blocks) : isChromaPlane ? followed ?? GrainProfile.White(0) : luma!.Noise;
        int ZoneOf(GrainBlock block) => Math.Min(
            (int)noise.PlaceOf(followed is null ? block.Level : luma!.Regions.LevelBeside(block, plane)), GrainProfile.Zones - 1);
        BrightnessZone[] zones =
            [.. blocks.GroupBy(ZoneOf).Select(zone => BrightnessZone.Of(zone.Key, [.. zone], component.Intact, step))];
        if (!component.IsChroma)
        {
            double[] curve = BrightnessZone.Curve(zones);
            double typical = Math.Sqrt(blocks.Average(block => Math.Pow(curve[ZoneOf(block)], 2)));
            noise = noise with { ByBrightness = [.. curve.Select(factor => factor / typical)] };
        }

        var factors = blocks.ToDictionary(block => block, block => noise.ByBrightness[ZoneOf(block)]);
        var (spectrum, count, evenness) =
            GrainBlock.Flattest([.. blocks.Select(block => block.Times(1 / factors[block]))]);
        var (withProved, provedShare) = WithProved(spectrum, zones, noise.ByBrightness);

        double fineTexture = component.Intact * SpectrumShape.Gaps(spectrum, evenness, step);
        double texture = areFew ? 1 : Math.Max(SpectrumShape.Texture(spectrum, count / blocks.Length), fineTexture);

        // Where luma shows noise, so does chroma, whatever shape the camera has given it.
        texture = Math.Min(texture * (1 - provedShare), luma?.Texture ?? 1);

        // Under texture only white noise can be told. A mosaic has been through no processing that would correlate its noise.
        double whiteShare = component.IsMosaic ? 1 : Math.Max(texture, component.Intact * SpectrumShape.Whiteness(withProved));
        double[] capped =
            SpectrumShape.Capped(withProved, component.IsChroma ? SpectrumShape.Ramp(withProved[0] / step, 1, 0.6) : 0);

        // A mosaic's texture aliases to a white spectrum, so its noise is read in the calm gaps.
        double whiteNoise = SpectrumShape.WhitePart(withProved) * (component.IsMosaic ? Math.Min(evenness / 0.54, 1) : 1);
        spectrum = SpectrumShape.Toward(capped, whiteNoise, whiteShare);

        // One spectrum serves the whole frame, so it takes the shape of the regions that have most of the noise.
        noise = isChromaPlane ? GrainProfile.White(0) : noise;
        factors = isChromaPlane ? blocks.ToDictionary(block => block, _ => 1.0) : factors;
        var regions = new GrainRegions(plane, all, factors, spectrum);
        noise = noise with
        {
            Spectrum = SpectrumShape.Toward(spectrum, Math.Max(spectrum[1], regions.Loudest / WidestRatio), regions.WhiteShare),
            Loudest =
                zones.Select(zone => zone.Proof * zone.Spectrum[3]).Append(spectrum[3]).Append(regions.Loudest).Max() / step,
            Pattern = SpectrumShape.Ramp(blocks.Average(block => block.Spectrum[0] > 1.5 * block.Spectrum[1] ? 1 : 0), 0.2, 0.4),
        };
        return new(noise, regions, white, texture, (noise with { Spectrum = capped }).Sigma);
    }

    /// <summary>This reading with its noise smoothed by the frames before, unless it has jumped to a new gain or scene.</summary>
    public GrainReading After(GrainReading before)
    {
        static bool Differ(double a, double b) => Math.Max(a, b) > 1.15 * Math.Min(a, b);

        var old = before.Noise;
        bool jumps = Differ(before.SigmaWithTexture, SigmaWithTexture) || Differ(old.Loudest + 2, Noise.Loudest + 2)
            || Differ(old.Range, old.Range + Math.Abs(Noise.Darkest - old.Darkest) + Math.Abs(Noise.Range - old.Range));
        double sigma = double.Lerp(before.SigmaWithTexture, SigmaWithTexture, 0.25);
        return jumps ? this : this with { Noise = old.Toward(Noise, 0.25), SigmaWithTexture = sigma };
    }

    /// <summary>
    /// Where luma's correlated noise is very uneven, factors that read a plane of chroma as it would be where luma is noisiest.
    /// </summary>
    private GrainProfile? ForChromaPlane()
    {
        double most = Noise.ByBrightness.Max();
        double share = SpectrumShape.Ramp(most / Noise.ByBrightness.Min(), 3, 5) * Math.Min(2 * Noise.Correlation, 1);
        double[] factors = [.. Noise.ByBrightness.Select(own => Math.Pow(own / most, share))];
        return share > 0 ? Noise with { ByBrightness = factors } : null;
    }

    /// <summary>A converter's top count is all ones, in at least eight bits, and may be shifted left.</summary>
    private static double? WhiteOf(double highest, int maxValue, int countStep)
    {
        double allOnes = Math.Pow(2, Math.Max(Math.Ceiling(Math.Log2(highest + 1)), 8)) - 1;
        return highest + countStep > Math.Min(allOnes, maxValue) ? Math.Min(highest, maxValue) : null;
    }

    /// <summary>Spreads the zones over all levels but the outer fiftieths, and over at least 12 deviations.</summary>
    private static GrainProfile ZonesFor(GrainBlock[] blocks)
    {
        double[] levels = [.. blocks.Select(block => block.Level).Order()];
        int trimmed = (int)(0.02 * levels.Length);
        double narrowest = (12 * blocks.Average(block => block.Spectrum[0])) + 1;
        return GrainProfile.White(0) with
        {
            Darkest = levels[trimmed],
            Range = Math.Max(levels[^(trimmed + 1)] - levels[trimmed], narrowest),
        };
    }

    /// <summary>Mixes in the zones that are proved to be noise, by their share of the flat blocks' power.</summary>
    private static (double[] Spectrum, double Share) WithProved(
        double[] spectrum, BrightnessZone[] zones, IReadOnlyList<double> factors)
    {
        double Power(BrightnessZone zone) => zone.Count * Math.Pow(factors[zone.Index], 2);
        double all = zones.Sum(Power), share = zones.Sum(zone => Power(zone) * zone.Proof) / all;
        double Proved(int band) => zones.Sum(zone => Power(zone) * zone.Proof * zone.Spectrum[band] / factors[zone.Index]) / all;
        return ([.. spectrum.Select((sigma, band) => (sigma * (1 - share)) + Proved(band))], share);
    }
}
