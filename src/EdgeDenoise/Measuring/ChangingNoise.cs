using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Measuring;

/// <summary>The noise that <c>video</c> finds between frames. It shows noise that one frame cannot tell from texture.</summary>
internal static class ChangingNoise
{
    /// <summary>On the 8-bit scale, the least that is worth averaging. Rounding alone gives 0.3.</summary>
    public const double Visible = 1;

    private const int Frames = 4;

    /// <summary>
    /// The median deviation over the zones of brightness, on the 8-bit scale, or null if no second frame comes.
    /// </summary>
    /// <param name="frame">The frame that the source gave last. It is overwritten.</param>
    /// <param name="source">The video.</param>
    public static double? Measure(Frame frame, FrameSource source)
    {
        using var denoiser = new Denoiser(frame.Layout, Filter.Video());
        int taken = 0;
        do
        {
            denoiser.Process(frame.Bytes, frame.Bytes);
        }
        while (++taken < Frames && frame.ReadFrom(source));

        var format = frame.Layout.Format;
        var estimators = denoiser.Estimators.Where(entry => format.Model != ColorModel.Yuv || entry.Site.Channel == 'Y')
            .Select(entry => entry.Estimator).OfType<TemporalEstimator>();
        double[] levels =
            [.. estimators.SelectMany(one => one.Noise.ByZone.ToArray().Select(sigma => sigma / one.Level)).Order()];
        return taken < 2 ? null : levels[levels.Length / 2] * 255 / format.MaxValue;
    }
}
