using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

/// <summary>
/// While one exists, Ctrl-C, SIGTERM and SIGHUP ask for a stop instead of ending the process, so that the frame in hand is
/// finished. A later signal ends the process as usual.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    // timeout(1) and some shells deliver one request twice: to the process, and to its group.
    private const int EchoMilliseconds = 500;

    private readonly CancellationTokenSource _requested = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Lock _gate = new();
    private long? _firstSignalAt;

    public StopSignal()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        _registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, OnSignal));
    }

    public CancellationToken Token => _requested.Token;

    // The token source is left to the collector: a handler may still be running on the signal thread.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context)
    {
        lock (_gate)
        {
            _firstSignalAt ??= Environment.TickCount64;
            context.Cancel = Environment.TickCount64 - _firstSignalAt < EchoMilliseconds;
        }

        _requested.Cancel();
    }
}
