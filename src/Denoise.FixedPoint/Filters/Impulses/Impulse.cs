namespace Denoise.FixedPoint;

/// <summary>
/// The <c>impulse</c> filter: measures each channel's impulses, and repairs them in the way that suits their kind.
/// </summary>
internal static class Impulse
{
    /// <param name="strength">Divides the thresholds for outliers. 0 changes nothing.</param>
    /// <param name="leavesNight">
    /// Whether sparse impulses on a dark picture are left to the hot-pixel filter, which can tell each from a star.
    /// </param>
    public static IEnumerable<Step> Steps(double strength, bool leavesNight = true) => strength == 0
        ? []
        : [strip => strip.EachChannel(channel => channel.Build<Factory, byte, ushort>(new Factory(strength, leavesNight)))];

    private readonly struct Factory(double strength, bool leavesNight) : IStageFactory
    {
        public Stage Create<T, V>(Channel channel)
            where T : unmanaged
            where V : struct, ILanes<V>
        {
            var estimator = ImpulseEstimator.Of(channel);
            return new ProbedStage(
                new ImpulseProbe<T, V>(channel, estimator), new ImpulseStage<T, V>(channel, estimator, strength, leavesNight));
        }
    }
}
