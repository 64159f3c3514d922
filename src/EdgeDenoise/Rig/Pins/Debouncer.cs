namespace EdgeDenoise.Rig.Pins;

/// <summary>
/// Takes a press at its first edge, and only after the line has been quiet. So a pulse of any length counts, and chatter
/// does not. GpioButton's own debouncing counts twice when both the press and the release bounce.
/// </summary>
internal sealed class Debouncer(TimeSpan quiet)
{
    private TimeSpan? _lastEdge;
    private bool _isDown;

    /// <summary>Notes an edge at a time on a monotonic clock, and tells whether it is a new press.</summary>
    public bool IsPress(bool down, TimeSpan now)
    {
        bool settled = _lastEdge is not { } last || now - last >= quiet;

        // The kernel names an edge by the state that it reads a moment later, so a short pulse can come as a release alone.
        bool pressed = down || !_isDown;
        (_lastEdge, _isDown) = (now, down);
        return pressed && settled;
    }
}
