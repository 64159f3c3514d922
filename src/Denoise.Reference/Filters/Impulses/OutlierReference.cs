namespace Denoise.Reference;

/// <summary>A threshold of <c>Floor + Gain × local contrast</c>. The floor is in 255ths of the range.</summary>
public readonly record struct OutlierThreshold(double Floor, double Gain);

/// <summary>
/// Repairs random-valued impulses and bit errors. Every pass judges the noisy sample afresh, against its neighbours as
/// the pass before left them.
/// </summary>
public static class OutlierReference
{
    /// <param name="noisy">The plane.</param>
    /// <param name="passes">A threshold for each rough pass, and then one for the last pass.</param>
    /// <param name="flipBits">Whether the last pass flips a bit back, rather than interpolating.</param>
    /// <param name="means">Whether means are rounded.</param>
    /// <param name="measured">The range of the samples, or null for all that the plane can hold.</param>
    public static Plane Apply(
        Plane noisy, IReadOnlyList<OutlierThreshold> passes, bool flipBits, Means means = Means.Rounded,
            SampleRange? measured = null)
    {
        var range = measured ?? new(0, noisy.MaxValue);
        Plane picture = noisy;
        for (int pass = 0; pass < passes.Count; pass++)
        {
            Plane guide = picture;
            bool isRough = pass < passes.Count - 1;
            double floor = Math.Floor((passes[pass].Floor * range.Span / 255) + 0.5), gain = passes[pass].Gain;
            picture = noisy.Map((x, y) =>
            {
                var around = new Surround(guide, x, y, means);
                double level = noisy[x, y], offLine = around.DistanceFromLines(level);
                if (isRough)
                {
                    double distance = around.Up(Math.Abs(level - around.Median), offLine);
                    return Toward(level, around.Median, 2 * (distance - floor - around.Floor(gain * around.Contrast)));
                }

                double expected =
                    Math.Clamp(around.Sharp, Math.Min(range.Black, guide[x, y]), Math.Max(range.White, guide[x, y]));
                double miss = Math.Abs(level - expected);
                double threshold = floor + around.Floor(gain * around.Roughness);
                if (!flipBits)
                {
                    return Toward(level, expected, around.Floor(1.5 * (around.Up(miss, around.Up(miss, offLine)) - threshold)));
                }

                double flipped = Enumerable.Range(0, 4)
                    .Select(bit => (int)level ^ (range.TopBit >> bit))
                    .MinBy(candidate => Math.Abs(candidate - expected));
                double remaining = Math.Abs(flipped - expected), evidence = around.Up(miss, offLine) - threshold;

                // Where no single bit explains a clear outlier, several were hit.
                return evidence <= remaining ? level : remaining > 2 * threshold ? expected : Math.Min(flipped, noisy.MaxValue);
            });
        }

        return picture;
    }

    private static double Toward(double level, double target, double limit) =>
        Math.Clamp(target, level - Math.Max(limit, 0), level + Math.Max(limit, 0));
}
