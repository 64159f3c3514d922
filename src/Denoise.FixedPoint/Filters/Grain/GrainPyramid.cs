namespace Denoise.FixedPoint;

/// <summary>The three levels of one component, joined up: samples in, rows of grain out, in working values.</summary>
internal sealed unsafe class GrainPyramid<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly RowSource _ahead;
    private readonly ShrinkLevel<V> _finest;

    public GrainPyramid(
        RowShape shape, SampleRows<TSample, V> samples, Component component, ShrinkScratch scratch, Sensitivity<V> sensitivity,
        bool givesBrightness)
    {
        // The coarse levels run far ahead of the finest. Loading each row twice is cheaper than keeping those between.
        _ahead = new WorkingRows(shape, samples, component, depth: 3);
        var middle = new LowBand<V>(shape, 0, _ahead, scratch.Spread[0], givesBrightness ? sensitivity : null);
        var coarse = new LowBand<V>(shape, 1, middle, scratch.Spread[0], sensitivity: null);
        var behind = new WorkingRows(shape, samples, component, depth: 4);
        _finest = Level(0, behind, Level(1, middle, Level(2, coarse, coarser: null)));

        ShrinkLevel<V> Level(int level, RowSource input, ShrinkLevel<V>? coarser) =>
            new(shape, level, input, coarser, sensitivity, scratch);
    }

    /// <summary>A row of grain. The samples that the finest level looks ahead to must be there.</summary>
    public byte* this[int y] => _finest[y];

    /// <summary>Starts a frame, once the samples for its first row are there.</summary>
    public void Start(GrainNoise noise, double scale)
    {
        _ahead.Restart();
        _finest.Start(noise, scale);
    }

    private sealed class WorkingRows(RowShape shape, SampleRows<TSample, V> samples, Component component, int depth)
        : RowSource(shape, depth)
    {
        [MethodImpl(AggressiveOptimization)]
        protected override int Make(int y)
        {
            samples.Load(y, component, Slot(y));
            return y + 1;
        }
    }
}
