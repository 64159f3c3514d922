namespace EdgeDenoise.Monitoring;

/// <summary>The ever longer pauses between attempts at something that keeps failing.</summary>
internal sealed class BackOff
{
    public static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(16);

    private TimeSpan _next = FirstPause;

    /// <summary>
    /// A fault that lasts a month gets one entry in the journal. Only first lines are compared, as a camera program's last
    /// words, which follow, carry the time.
    /// </summary>
    public static void WarnOnce(string problem, string? lastProblem)
    {
        if (problem.Split('\n')[0] != lastProblem?.Split('\n')[0])
        {
            Messages.Warning($"{problem}\nTrying again until it works.");
        }
    }

    public TimeSpan Next()
    {
        var pause = _next;
        _next = pause < LongestPause ? 2 * pause : pause;
        return pause;
    }

    public void Reset() => _next = FirstPause;
}
