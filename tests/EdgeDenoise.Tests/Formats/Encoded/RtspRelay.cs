using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Tests.Formats.Encoded;

/// <summary>
/// The least RTSP server, on a free loopback port. Like MediaMTX it passes what is published on to its readers.
/// </summary>
internal sealed class RtspRelay : IDisposable
{
    public const string Password = "s3cret%2Fword";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<NetworkStream, bool> _isPlaying = new();
    private volatile string? _description;
    private int _packets;

    public RtspRelay()
    {
        _listener.Start();
        Url = $"rtsp://me:{Password}@{_listener.LocalEndpoint}/camera";
        Run(() =>
        {
            while (true)
            {
                var client = new NetworkStream(_listener.AcceptSocket(), ownsSocket: true);
                Run(() => Serve(client));
            }
        });
    }

    public string Url { get; }

    public int Packets => _packets;

    /// <summary>While this holds, every request is answered with an error.</summary>
    public bool Refuses { get; set; }

    /// <summary>While this holds, a reader must send a name and a password, and any will do.</summary>
    public bool AsksForLogin { get; set; }

    public string? LastLogin { get; private set; }

    /// <summary>Drops every connection, as a server that restarts does.</summary>
    public void Restart()
    {
        _description = null;
        foreach (var client in _isPlaying.Keys)
        {
            client.Dispose();
        }

        _packets = 0;
    }

    public void Dispose()
    {
        _listener.Dispose();
        Restart();
    }

    private static void Run(Action work) => Background.Start("relay", () => IgnoreClosing(work));

    private static void IgnoreClosing(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            // One side has closed the connection.
        }
    }

    private static byte[] Read(Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private void Serve(NetworkStream client)
    {
        _isPlaying[client] = false;
        for (string head = ""; true;)
        {
            head += (char)Read(client, 1)[0];
            if (head == "$")
            {
                byte[] prefix = Read(client, 3);
                Relay([(byte)'$', .. prefix, .. Read(client, (prefix[1] << 8) | prefix[2])], from: client);
                head = "";
            }
            else if (head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            {
                Answer(client, head);
                head = "";
            }
        }
    }

    private void Relay(byte[] packet, NetworkStream from)
    {
        if (!_isPlaying[from])
        {
            Interlocked.Increment(ref _packets);
            foreach (var (reader, _) in _isPlaying.Where(client => client.Value))
            {
                IgnoreClosing(() => reader.Write(packet));
            }
        }
    }

    private void Answer(NetworkStream client, string head)
    {
        string method = head.Split(' ')[0];
        string body = Encoding.ASCII.GetString(Read(client, int.Parse(Header("Content-Length") ?? "0", provider: null)));
        if (Header("Authorization") is { } login)
        {
            LastLogin = Encoding.UTF8.GetString(Convert.FromBase64String(login["Basic ".Length..]));
        }
        else if (AsksForLogin && method == "DESCRIBE")
        {
            client.Write(Encoding.ASCII.GetBytes(
                $"RTSP/1.0 401 Unauthorized\r\nCSeq: {Header("CSeq")}\r\nWWW-Authenticate: Basic realm=\"camera\"\r\n\r\n"));
            return;
        }

        _description = method == "ANNOUNCE" ? body : _description;
        string? reply = Refuses ? null : method == "DESCRIBE" ? _description : "";
        string transport = Header("Transport") is { } asked ? $"Transport: {asked}\r\n" : "";
        client.Write(
            Encoding.ASCII.GetBytes($"RTSP/1.0 {(reply is null ? "404 Not Found" : "200 OK")}\r\nCSeq: {Header("CSeq")}\r\n"
            + $"Session: 1\r\n{transport}Content-Length: {reply?.Length ?? 0}\r\n\r\n{reply}"));
        _isPlaying[client] |= method == "PLAY";

        string? Header(string name) =>
            head.Split("\r\n").Select(line => line.Split(": ", 2)).FirstOrDefault(parts => parts[0] == name)?[1];
    }
}
