using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// Gives each frame to all its sinks, which it owns. A rig that is there for its snapshots or its preview has none.
/// </summary>
internal sealed class FanOutSink(FrameLayout layout) : FrameSink(layout)
{
    private readonly List<FrameSink> _sinks = [];

    public void Add(FrameSink sink) => _sinks.Add(sink);

    public override void BeginFrame() => _sinks.ForEach(static sink => sink.BeginFrame());

    public override void WriteRows(in RowBatch rows)
    {
        foreach (var sink in _sinks)
        {
            sink.WriteRows(rows);
        }
    }

    public override void EndFrame() => _sinks.ForEach(static sink => sink.EndFrame());

    public override void Complete() => _sinks.ForEach(static sink => sink.Complete());

    public override void Dispose() => _sinks.ForEach(static sink => sink.Dispose());
}
