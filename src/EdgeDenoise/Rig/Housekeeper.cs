using EdgeDenoise.Linux;

namespace EdgeDenoise.Rig;

/// <summary>Does a rig's chores twice a second, beside the frame loop.</summary>
internal sealed class Housekeeper : IDisposable
{
    private const int TickMilliseconds = 500;

    private readonly ManualResetEventSlim _closing = new();
    private readonly Thread _thread;

    public Housekeeper(params Action[] chores) => _thread = Background.Start("housekeeper", () =>
    {
        while (!_closing.Wait(TickMilliseconds))
        {
            Array.ForEach(chores, static chore => chore());
        }
    });

    public void Dispose()
    {
        _closing.Set();
        _thread.Join();
        _closing.Dispose();
    }
}
