using System.Globalization;
using System.Net.Sockets;
using System.Text;

namespace EdgeDenoise.Rig;

/// <summary>systemd's notification socket, as sd_notify(3) describes it. Outside a service it does nothing.</summary>
internal sealed class ServiceManager : IDisposable
{
    private readonly Socket? _socket;
    private readonly UnixDomainSocketEndPoint? _address;

    private ServiceManager(string? path, string? watchdogMicroseconds)
    {
        if (!string.IsNullOrEmpty(path))
        {
            _address = new UnixDomainSocketEndPoint(path[0] == '@' ? '\0' + path[1..] : path);
            _socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
        }

        if (long.TryParse(watchdogMicroseconds, CultureInfo.InvariantCulture, out long microseconds))
        {
            Watchdog = TimeSpan.FromMicroseconds(microseconds);
        }
    }

    /// <summary>How long systemd waits to be fed, or null where it does not watch.</summary>
    public TimeSpan? Watchdog { get; }

    public static ServiceManager FromEnvironment() =>
        new(Environment.GetEnvironmentVariable("NOTIFY_SOCKET"), Environment.GetEnvironmentVariable("WATCHDOG_USEC"));

    public void Ready() => Send("READY=1");

    public void Stopping() => Send("STOPPING=1");

    public void FeedWatchdog() => Send("WATCHDOG=1");

    public void SetWatchdog(TimeSpan time) => Send($"WATCHDOG_USEC={(long)time.TotalMicroseconds}");

    /// <summary>The line that <c>systemctl status</c> shows.</summary>
    public void Describe(string status) => Send($"STATUS={status.ReplaceLineEndings(" ")}");

    public void Dispose() => _socket?.Dispose();

    private void Send(string message)
    {
        try
        {
            _socket?.SendTo(Encoding.UTF8.GetBytes(message), _address!);
        }
        catch (SocketException)
        {
            // systemd is busy or restarting. The next message follows within a second.
        }
    }
}
