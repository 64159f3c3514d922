namespace Denoise.FixedPoint;

/// <summary>
/// The <c>impulse</c> filter: measures each channel's impulses, and repairs them in the way that suits their kind.
/// </summary>
internal static class Impulse
{
    /// <param name="strength">Divides the thresholds for outliers. 0 changes nothing.</param>
    public static IEnumerable<Step> Steps(double strength) => strength == 0
        ? []
        : [strip => strip.EachChannel(channel => SampleLanes.BuildFor<Factory, Stage>(new(channel, strength), channel))];

    private readonly struct Factory(Channel channel, double strength) : ISampleLanesFactory<Stage>
    {
        public Stage Create<T, V>()
            where T : unmanaged
            where V : struct, ILanes<V>
        {
            var estimator = ImpulseEstimator.Of(channel);
            return new ProbedStage(
                new ImpulseProbe<T, V>(channel, estimator), new ImpulseStage<T, V>(channel, estimator, strength));
        }
    }
}
