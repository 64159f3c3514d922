using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.Live;

/// <summary>
/// The whole frames of a <see cref="Drain"/>, which it owns. Those that were not taken in time count as dropped.
/// </summary>
/// <param name="trueRate">The camera's rate, where that is not the one that its source states.</param>
internal sealed class DrainedSource(Drain drain, Ratio? trueRate = null) : FrameSource(
    drain.Source.Name,
    drain.Source.Layout.Unpadded(),
    drain.Source.Info with { IsLive = true, IsStill = false, Clock = new(), FrameRate = trueRate ?? drain.Source.Info.FrameRate })
{
    private Frame? _frame;

    public override bool CanRewind => true;

    public override void Dispose() => drain.Dispose();

    protected override bool StartFrame()
    {
        try
        {
            var slot = drain.Next();
            (_frame, Info.Clock!.Time) = (slot?.Frame, slot?.Time ?? Info.Clock.Time);
            return slot is not null;
        }
        finally
        {
            DroppedFrames = drain.Queue.Dropped;
        }
    }

    protected override RowBatch FetchRows(int plane, int first, int count) =>
        RowBatch.Within(_frame!.Bytes, Layout, plane, first, count);
}
