namespace Denoise.FixedPoint;

/// <summary>Builds the running means of channels that are filtered together.</summary>
/// <param name="strength">Below 1 it shortens the mean. Above 1 it also takes more of each difference for noise.</param>
/// <param name="frames">The longest mean.</param>
internal sealed class RunningMean(double strength, int frames)
{
    private readonly double _noiseFactor = Math.Sqrt(Math.Max(strength, 1));
    private readonly double _longest = 1 + ((frames - 1) * Math.Min(strength * strength, 1));

    /// <param name="channels">One channel, or R, G and B, or a mosaic's four in reading order.</param>
    public Stage[] For(Channel[] channels)
    {
        var stages = new Stage[channels.Length];
        channels[0].Build<Factory, short, short>(new(this, channels, stages));
        return stages;
    }

    private readonly struct Factory(RunningMean owner, Channel[] channels, Stage[] stages) : IStageFactory
    {
        // Each block has a move of its own, so no vector may be wider than one.
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> =>
            LaneWidths.Has512 && V.Count > TemporalTuning.Block ? Fill<TSample, Lanes256<short>>() : Fill<TSample, V>();

        private Stage Fill<TSample, V>()
            where TSample : unmanaged
            where V : struct, ILanes<V>
        {
            var mosaic = channels.Length == 4 ? new MosaicChange<V>() : null;
            double noiseFactor = owner._noiseFactor;
            foreach (var (i, channel) in channels.Index())
            {
                var grain = channel.Name == 'Y' ? channel.Strip.OfLuma<GrainEstimator>() : null;
                var estimator = channel.Share(() => new TemporalEstimator(channel, noiseFactor, grain));
                stages[i] = new MeanStage<TSample, V>(channel, estimator, owner._longest, mosaic);
            }

            return stages[0];
        }
    }
}
