namespace Denoise.FixedPoint;

/// <summary>
/// The <c>impulse</c> filter: measures each channel's impulses, and repairs them in the way that suits their kind.
/// </summary>
internal static class Impulse
{
    /// <param name="strength">Divides the thresholds for outliers. 0 changes nothing.</param>
    public static IEnumerable<Step> Steps(double strength) => strength == 0
        ? []
        :
        [
            strip => strip.Format.Model == ColorModel.Bayer
                ? Build([.. strip.Colors(0), .. strip.Colors(1)], strength)
                : strip.EachChannel(channel => Build([channel], strength)),
        ];

    private static Stage Build(Channel[] sensor, double strength) =>
        sensor[0].Build<Factory, byte, ushort>(new Factory(sensor, strength));

    private readonly struct Factory(Channel[] sensor, double strength) : IStageFactory
    {
        public Stage Create<T, V>(Channel channel)
            where T : unmanaged
            where V : struct, ILanes<V>
        {
            // Estimators are updated in the order in which they are shared, and the others read this one.
            var countStep = channel.SampleBytes == 1 ? null : channel.Share(() => new CountStep(channel.MaxValue));
            var (estimators, by) = (new List<ImpulseEstimator>(), strength);
            var passes = sensor.Length == 1 ? Passes(channel) : channel.Strip.EachChannel(Passes);
            var guarded = new SourceGuard<T, V>(sensor, passes, [.. estimators], countStep);
            return countStep is null ? guarded : new ProbedStage(new CountStepProbe<T>(channel, countStep), guarded);

            Stage Passes(Channel color)
            {
                var estimator = color.Share(() => new ImpulseEstimator(color.MaxValue, countStep));
                estimators.Add(estimator);
                return new ProbedStage(new ImpulseProbe<T, V>(color, estimator), new ImpulseStage<T, V>(color, estimator, by));
            }
        }
    }
}
