namespace EdgeDenoise.Pipeline;

/// <summary>The few seconds that the frame in hand is given to finish after a stop request.</summary>
internal sealed class Patience : IDisposable
{
    private static readonly TimeSpan Allowed = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _runOut = new();
    private readonly CancellationTokenRegistration _countdown;

    public Patience(CancellationToken stop) => _countdown = stop.Register(() => _runOut.CancelAfter(Allowed));

    public CancellationToken Token => _runOut.Token;

    public void Dispose()
    {
        _countdown.Dispose();
        _runOut.Dispose();
    }
}
