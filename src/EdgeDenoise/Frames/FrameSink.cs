using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>
/// Takes frames a few rows at a time, plane after plane. A frame that is begun and never ended leaves no trace in a file.
/// Failures are an <see cref="OutputException"/> or an <see cref="OutputClosedException"/>.
/// </summary>
internal abstract class FrameSink(FrameLayout layout) : IDisposable
{
    /// <summary>The size and format of the frames it takes. Each batch brings its own stride.</summary>
    public FrameLayout Layout { get; } = layout.Unpadded();

    /// <summary>Starts a frame, taking back any that was left unfinished.</summary>
    public abstract void BeginFrame();

    public abstract void WriteRows(in RowBatch rows);

    /// <summary>Hands the whole frame to the system.</summary>
    public abstract void EndFrame();

    /// <summary>Says that the run reached its end. Only then may the output take the place of its own input.</summary>
    public abstract void Complete();

    /// <summary>Says that the run was stopped early. Frames that are still on their way are written, which may fail.</summary>
    public virtual void Stop()
    {
    }

    /// <summary>Keeps the whole frames, and never throws. With none, whatever was at the path stays.</summary>
    public abstract void Dispose();
}
