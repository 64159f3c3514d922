namespace Denoise.FixedPoint;

/// <summary>Builds the running means of channels that are filtered together.</summary>
/// <param name="strength">Below 1 it shortens the mean. Above 1 it also takes more of each difference for noise.</param>
/// <param name="frames">The longest mean.</param>
internal sealed class RunningMean(double strength, int frames)
{
    private readonly double _noiseFactor = Math.Sqrt(Math.Max(strength, 1));
    private readonly double _longest = 1 + ((frames - 1) * Math.Min(strength * strength, 1));

    /// <inheritdoc cref="MeanStages"/>
    public Stage[] For(Channel[] channels, GrainEstimator? grain)
    {
        var stages = new Stage[channels.Length];
        channels[0].Build<Factory, short, short>(new(this, channels, channels[0].Name is 'U' or 'V' ? null : grain, stages));
        return stages;
    }

    private readonly struct Factory(RunningMean owner, Channel[] channels, GrainEstimator? grain, Stage[] stages) : IStageFactory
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
            var (noiseFactor, measured) = (owner._noiseFactor, grain);
            foreach (var (i, channel) in channels.Index())
            {
                var estimator = channel.Share(() => new TemporalEstimator(channel, noiseFactor, measured));
                stages[i] = new MeanStage<TSample, V>(channel, estimator, owner._longest, mosaic);
            }

            return stages[0];
        }
    }
}
