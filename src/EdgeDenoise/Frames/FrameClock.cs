namespace EdgeDenoise.Frames;

/// <summary>When the frame in hand was taken. Its source sets it and sinks read it, on the same thread.</summary>
internal sealed class FrameClock
{
    /// <summary>From any origin. It jumps where frames were dropped.</summary>
    public TimeSpan Time { get; set; }

    /// <summary>The seconds of one tick, where the source's times are whole ticks.</summary>
    public Ratio? Tick { get; init; }
}
