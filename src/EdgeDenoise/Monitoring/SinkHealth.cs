namespace EdgeDenoise.Monitoring;

/// <summary>Whether one of a rig's outputs works. It outlasts the captures, so that a lasting fault is logged once.</summary>
/// <param name="activity">What the output does, such as "recording".</param>
internal sealed class SinkHealth(string activity)
{
    /// <summary>Why frames are not being written, until they are again.</summary>
    public string? Problem { get; private set; }

    public void Failed(string problem)
    {
        BackOff.WarnOnce(problem, Problem);
        Problem = Secrets.Hide(problem);
    }

    public void Works()
    {
        if (Problem is not null)
        {
            Problem = null;
            Messages.Note($"{activity} again");
        }
    }
}
