using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Rig.Recording;

/// <summary>The sink of a rig that records no video, and is there for its snapshots, its alarm or its preview.</summary>
internal sealed class DiscardingSink(FrameLayout layout) : FrameSink(layout)
{
    public override void BeginFrame()
    {
    }

    public override void WriteRows(in RowBatch rows)
    {
    }

    public override void EndFrame()
    {
    }

    public override void Complete()
    {
    }

    public override void Dispose()
    {
    }
}
