namespace Denoise.FixedPoint;

/// <summary>The three levels of one component, joined up: samples in, rows of grain out, in working values.</summary>
internal sealed unsafe class GrainPyramid<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly RowSource _ahead;
    private readonly ShrinkLevel<V> _finest;

    public GrainPyramid(
        RowShape shape, SampleRows<TSample, V> samples, Component component, LevelShape finest, ShrinkScratch scratch,
        Sensitivity<V> sensitivity, bool givesBrightness)
    {
        // The coarse levels run far ahead of the finest. Loading each row twice is cheaper than keeping those between.
        _ahead = new WorkingRows(shape, samples, component);
        var middle = new LowBand<V>(shape, _ahead, finest, scratch.Split[0], givesBrightness ? sensitivity : null);
        var coarse = new LowBand<V>(shape, middle, finest.Coarser!, scratch.Split[0], sensitivity: null);
        var coarser = Level(finest.Coarser!, middle, Level(finest.Coarser!.Coarser!, coarse, next: null));
        _finest = Level(finest, new WorkingRows(shape, samples, component), coarser);

        ShrinkLevel<V> Level(LevelShape level, RowSource input, ShrinkLevel<V>? next) =>
            new(shape, level, input, next, sensitivity, scratch);
    }

    /// <summary>A row of grain. Samples down to <see cref="LevelShape.Lag"/> rows below it must be there.</summary>
    public byte* this[int y] => _finest[y];

    /// <summary>Starts a frame, once the samples for its first row are there.</summary>
    public void Start(GrainNoise noise, double scale)
    {
        _ahead.Restart();
        _finest.Start(firstRow: 0, noise, scale);
    }

    private sealed class WorkingRows(RowShape shape, SampleRows<TSample, V> samples, Component component) : RowSource(shape, depth: 4)
    {
        protected override int Make(int y)
        {
            samples.Load(y, component, Slot(y));
            return y + 1;
        }
    }
}
