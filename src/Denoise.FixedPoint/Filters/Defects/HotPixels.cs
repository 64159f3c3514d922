namespace Denoise.FixedPoint;

/// <param name="K">How many deviations a pixel must stand out by.</param>
/// <param name="Sigma">The noise on the 8-bit scale, or null to estimate it.</param>
/// <param name="OnlyAtNight">Whether to leave a picture alone unless nearly all of it is dark.</param>
internal readonly record struct HotPixelOptions(double K, double? Sigma = null, bool OnlyAtNight = false);

/// <summary>The <c>hot-pixels</c> filter.</summary>
internal static class HotPixels
{
    /// <summary>
    /// For <c>auto</c>. Long exposures are what make hot pixels, and by day a lone bright pixel is more likely a glint.
    /// </summary>
    public static IEnumerable<Step> AtNight(double strength) =>
        strength == 0 ? [] : Steps(new(Math.Max(4 / strength, 3), OnlyAtNight: true));

    public static IEnumerable<Step> Steps(HotPixelOptions options)
    {
        return
        [
            strip => strip.Format.Model == ColorModel.Bayer
                ? Build([.. strip.Colors(0), .. strip.Colors(1)])
                : strip.EachChannel(channel => Build([channel])),
        ];

        Stage Build(Channel[] channels) => channels[0].Build<Factory, byte, ushort>(new Factory(channels, options));
    }

    private readonly struct Factory(Channel[] channels, HotPixelOptions options) : IStageFactory
    {
        public Stage Create<T, V>(Channel channel)
            where T : unmanaged
            where V : struct, ILanes<V> => new HotPixelStage<T, V>(channels, options);
    }
}
