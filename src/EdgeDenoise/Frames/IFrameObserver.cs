using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Frames;

/// <summary>Sees frames pass through a <see cref="FramePump"/>, on the frame thread. It must not wait or allocate.</summary>
internal interface IFrameObserver
{
    /// <summary>A frame has arrived. If the last one never ended, it failed.</summary>
    void BeginFrame();

    void Unfiltered(in RowBatch rows);

    void Filtered(in RowBatch rows);

    /// <summary>The whole frame has been written.</summary>
    void EndFrame();
}
