namespace EdgeDenoise.Linux;

internal static class Background
{
    /// <summary>Starts a named thread that does not keep the program alive.</summary>
    public static Thread Start(string name, ThreadStart work)
    {
        var thread = new Thread(work) { Name = name, IsBackground = true };
        thread.Start();
        return thread;
    }
}
