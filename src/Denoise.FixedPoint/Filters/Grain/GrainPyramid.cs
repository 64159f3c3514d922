namespace Denoise.FixedPoint;

/// <summary>The three levels of one component, joined up: samples in, rows of grain out, in working values.</summary>
internal sealed unsafe class GrainPyramid<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly RowSource _ahead;
    private readonly ShrinkLevel<V> _finest;

    public GrainPyramid(
        RowShape shape, SampleRows<TSample, V> samples, Component component, LevelShape[] levels, ShrinkScratch scratch,
        Sensitivity<V> sensitivity, bool givesBrightness)
    {
        // The coarse levels run far ahead of the finest. Loading each row twice is cheaper than keeping those between.
        _ahead = new WorkingRows(shape, samples, component);
        var middle = new LowBand<V>(shape, _ahead, levels[0], levels[1].LookAhead, scratch.Split[0], givesBrightness ? sensitivity : null);
        var coarse = new LowBand<V>(shape, middle, levels[1], levels[2].LookAhead, scratch.Split[0], sensitivity: null);
        _finest = Level(0, new WorkingRows(shape, samples, component), Level(1, middle, Level(2, coarse, coarser: null)));

        ShrinkLevel<V> Level(int index, RowSource input, ShrinkLevel<V>? coarser) =>
            new(shape, levels[index], input, coarser, sensitivity, scratch);
    }

    /// <summary>A row of grain. Samples down to <see cref="LevelShape.Lag"/> rows below it must be there.</summary>
    public byte* this[int y] => _finest[y];

    /// <summary>Starts a frame, once the samples for its first row are there.</summary>
    public void Start(GrainNoise noise, double scale)
    {
        _ahead.Restart();
        _finest.Start(firstRow: 0, noise, scale);
    }

    private sealed class WorkingRows(RowShape shape, SampleRows<TSample, V> samples, Component component) : RowSource(shape, depth: 3)
    {
        protected override void Make(int y, byte* row) => samples.Load(y, component, row);
    }
}
