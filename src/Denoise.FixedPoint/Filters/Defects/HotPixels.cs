using static Denoise.FixedPoint.HotPixelTuning;

namespace Denoise.FixedPoint;

/// <param name="K">How many deviations a pixel must stand out by from its brighter neighbours.</param>
/// <param name="Sigma">The noise on the 8-bit scale, or null to measure it.</param>
/// <param name="SparesTexture">Whether a speck in texture is more likely the picture's than the sensor's.</param>
internal readonly record struct HotPixelOptions(double K, double? Sigma = null, bool SparesTexture = false)
{
    /// <summary>What a pixel must stand out by from the median of its neighbours.</summary>
    public double Deviations => K + NeighborDeviations;

    /// <summary>For <c>auto</c>, where nobody has said that the sensor has defects.</summary>
    public static HotPixelOptions Unasked(double strength) =>
        new(Math.Clamp(DefaultK / strength, LeastUnaskedK, ushort.MaxValue), SparesTexture: true);
}

/// <summary>The <c>hot-pixels</c> filter.</summary>
internal static class HotPixels
{
    public static IEnumerable<Step> Steps(HotPixelOptions options)
    {
        return
        [
            strip => strip.Format.Model switch
            {
                ColorModel.Bayer => Build([.. strip.Colors(0), .. strip.Colors(1)]),
                ColorModel.Rgb => strip.AllColors(Build([.. strip.Colors()])),
                _ => strip.EachChannel(channel => Build([channel])),
            },
        ];

        Stage Build(Channel[] channels) => channels[0].Build<Factory, byte, ushort>(new Factory(channels, options));
    }

    private readonly struct Factory(Channel[] channels, HotPixelOptions options) : IStageFactory
    {
        public Stage Create<T, V>(Channel channel)
            where T : unmanaged
            where V : struct, ILanes<V>
        {
            var countStep = channel.SampleBytes == 1 || options.Sigma is not null
                ? null
                : channel.Share(() => new CountStep(channel.MaxValue));
            Stage stage = channel.Strip.Format.Model == ColorModel.Rgb
                ? new RgbHotPixelStage<T, V>(channels, options, countStep)
                : new HotPixelStage<T, V>(channels, options, countStep);
            return countStep is null ? stage : new ProbedStage(new CountStepProbe<T>(channel, countStep), stage);
        }
    }
}
