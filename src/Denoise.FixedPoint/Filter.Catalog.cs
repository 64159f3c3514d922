namespace Denoise.FixedPoint;

// The catalogue as typed methods.
public sealed partial class Filter
{
    /// <summary>Measures the noise and removes it: impulses and hot pixels first, then stripes, then grain.</summary>
    /// <param name="strength">From 0 to 4. 1 removes what was measured.</param>
    public static Filter Auto(double strength = 1) => Create("auto", ("strength", strength));

    /// <summary>
    /// <see cref="Auto"/> for the frames of one video: it also averages each sample over the frames before, wherever nothing
    /// has changed. It adds no frame of delay. Call <see cref="Denoiser.Restart"/> after a gap in the stream.
    /// </summary>
    /// <param name="strength">From 0 to 4. 1 removes what was measured.</param>
    /// <param name="frames">The longest average, from 1 to 64.</param>
    public static Filter Video(double strength = 1, int frames = 32) =>
        Create("video", ("strength", strength), ("frames", frames));

    /// <summary>Removes Gaussian, shot and camera noise, band by band: the second half of <see cref="Auto"/>.</summary>
    public static Filter Grain(double? sigma = null, double strength = 1) =>
        Create("grain", ("sigma", sigma), ("strength", strength));

    /// <summary>Finds impulses of any kind and repairs only those pixels: the first half of <see cref="Auto"/>.</summary>
    public static Filter Impulse(double strength = 1) => Create("impulse", ("strength", strength));

    /// <summary>
    /// Repairs hot and cold pixels, alone or up to three together, that stand out by <paramref name="k"/>·σ, and leaves stars.
    /// </summary>
    public static Filter HotPixels(double k = 4, double? sigma = null) => Create("hot-pixels", ("k", k), ("sigma", sigma));

    /// <summary>Removes row banding and column stripes where it measures them, and otherwise changes nothing.</summary>
    public static Filter Stripes() => Create("stripes");

    /// <summary>Repairs exactly the pixels of a map. A <see cref="Denoiser"/> for frames of another size refuses it.</summary>
    public static Filter Defects(DefectMap map) =>
        Create("defects", [("map", "(in memory)", map ?? throw new ArgumentNullException(nameof(map)))]);

    /// <summary>Changes nothing.</summary>
    public static Filter Copy() => Create("copy");

    /// <summary>The 5th of the 9 pixels.</summary>
    public static Filter Median() => Create("median");

    /// <summary>The median with each pixel repeated by its weight.</summary>
    /// <param name="weights">Nine digits in reading order, with an odd total.</param>
    public static Filter WeightedMedian(string weights = "121232121") =>
        Create("weighted-median", [("weights", weights ?? throw new ArgumentNullException(nameof(weights)), null)]);

    /// <summary>The median with 2·<paramref name="k"/> more copies of the centre. k is from 0 to 4.</summary>
    public static Filter CenterWeightedMedian(int k = 1) => Create("center-weighted-median", ("k", k));

    /// <summary>The median where |c − median| &gt; <paramref name="threshold"/>, else the centre c.</summary>
    public static Filter SwitchingMedian(double threshold = 50) => Create("switching-median", ("threshold", threshold));

    /// <summary>Replaces black and white pixels by the mean of four directional medians of the pixels that are neither.</summary>
    public static Filter DirectionalMedian() => Create("directional-median");

    /// <summary>The mean of the pixels within <paramref name="delta"/> of the centre.</summary>
    public static Filter Sigma(double delta = 20) => Create("sigma", ("delta", delta));

    /// <summary>
    /// <see cref="Sigma"/> where more than <paramref name="k"/> pixels are within delta, else the mean of all nine.
    /// </summary>
    public static Filter KSigma(double delta = 20, int k = 3) => Create("k-sigma", ("delta", delta), ("k", k));

    /// <summary>
    /// <see cref="Sigma"/> where more than <paramref name="k"/> pixels are within delta, else the mean of the others.
    /// </summary>
    public static Filter ModifiedKSigma(double delta = 20, int k = 3) => Create("modified-k-sigma", ("delta", delta), ("k", k));

    /// <summary>
    /// <see cref="ModifiedKSigma"/> with delta = <paramref name="alpha"/>·s where |c − mean| ≥ s, else the centre c.
    /// s² is a running variance down each column.
    /// </summary>
    public static Filter AdaptiveSigma(double alpha = 2, int k = 3) => Create("adaptive-sigma", ("alpha", alpha), ("k", k));

    /// <summary>The median under the condition of <see cref="AdaptiveSigma"/>, else the centre.</summary>
    public static Filter ConditionalMedian() => Create("conditional-median");

    /// <summary>A mean with weight 1 within σ of the centre, falling to 0 at 2.5σ. A null σ is the Bartlett estimate.</summary>
    public static Filter SoftSigma(double? sigma = null) => Create("soft-sigma", ("sigma", sigma));

    /// <summary>
    /// A mean with weight 1 within <paramref name="low"/> of the centre, falling to 0 at <paramref name="high"/>.
    /// </summary>
    public static Filter SoftSigmaBetween(double low, double high) => Create("soft-sigma", ("low", low), ("high", high));

    /// <summary>The mean of the 9 pixels.</summary>
    public static Filter Mean() => Create("mean");

    /// <summary>
    /// m + f / (f + σ²)·(c − m) with f = max(v − σ², 0), for the window's mean m and variance v. A null σ² is the frame's mean v.
    /// </summary>
    public static Filter Wiener(double? sigma = null) => Create("wiener", ("sigma", sigma));

    /// <summary><paramref name="weight"/> times the mean of means, plus the rest times <see cref="Wiener"/>.</summary>
    public static Filter MeanWiener(double? sigma = null, double weight = 0.6) =>
        Create("mean-wiener", ("sigma", sigma), ("weight", weight));

    /// <summary>c + mean(clamp(x − c, ±<paramref name="limit"/>)): the amplitude-limited average.</summary>
    public static Filter Alsaf(double limit = 10) => Create("alsaf", ("limit", limit));

    /// <summary>The level β that minimises Π (k² + (x − β)²). <paramref name="k"/> is from 0.1 to 1000.</summary>
    public static Filter Myriad(double k = 30) => Create("myriad", ("k", k));

    /// <summary>
    /// The myriad of the window clamped to its median ± <paramref name="limit"/>, with a k that falls at impulses.
    /// </summary>
    public static Filter Almf(double limit = 10) => Create("almf", ("limit", limit));

    /// <summary>c + Σ d / (1 + (d/<paramref name="kappa"/>)²) / 5 over the four nearest differences d.</summary>
    public static Filter PeronaMalik(double kappa = 30) => Create("perona-malik", ("kappa", kappa));

    /// <summary>
    /// Hahn's impulse detector, as a mask. A pixel is white if it is among the two smallest or the two largest of its window and
    /// its mean distance to its neighbours is at least <paramref name="threshold"/>. All others are black.
    /// </summary>
    public static Filter Detect(double threshold = 80) => Create("detect", ("threshold", threshold));
}
