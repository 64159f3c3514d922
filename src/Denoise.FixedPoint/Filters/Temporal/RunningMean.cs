namespace Denoise.FixedPoint;

/// <summary>Builds the running mean of a channel.</summary>
/// <param name="strength">Below 1 it shortens the mean. Above 1 it also takes more of each difference for noise.</param>
/// <param name="frames">The longest mean.</param>
internal readonly struct RunningMean(double strength, int frames) : IStageFactory
{
    public Stage For(Channel channel) => channel.Build<RunningMean, short, short>(this);

    public Stage Create<TSample, V>(Channel channel)
        where TSample : unmanaged
        where V : struct, ILanes<V>
    {
        double noiseFactor = Math.Sqrt(Math.Max(strength, 1)), longest = 1 + ((frames - 1) * Math.Min(strength * strength, 1));
        var grain = channel.Name == 'Y' ? channel.Strip.OfLuma<GrainEstimator>() : null;
        var estimator = channel.Share(() => new TemporalEstimator(channel, noiseFactor, grain));

        // Each block has a move of its own, so no vector may be wider than one.
        return LaneWidths.Has512 && V.Count > TemporalTuning.Block
            ? new MeanStage<TSample, Lanes256<short>>(channel, estimator, longest)
            : new MeanStage<TSample, V>(channel, estimator, longest);
    }
}
