namespace EdgeDenoise.Rig;

internal static class Log
{
    /// <summary>A line on standard error that is neither an error nor a warning. Under systemd it goes to the journal.</summary>
    public static void Note(string message) => Messages.Error(message);
}
