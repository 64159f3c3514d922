using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Preview;

/// <summary>
/// Answers one request a connection, on a bounded number of threads. Unlike HttpListener it bounds the memory and the time
/// that clients can take, which matters on a small board.
/// </summary>
internal sealed class HttpServer : IDisposable
{
    // A browser opens up to six connections, and may leave them idle. Streams keep up to eight.
    private const int MaxConnections = 24;
    private const int MaxHeadBytes = 16 * 1024;
    private const int ReceiveMilliseconds = 5_000;
    private const int SendMilliseconds = 30_000;

    private readonly Socket _listener;
    private readonly Func<HttpRequest, HttpResponse> _answer;
    private readonly Thread _acceptor;
    private int _connections;
    private volatile bool _closed;

    /// <exception cref="SocketException">The address is taken, or not this machine's.</exception>
    public HttpServer(IPEndPoint address, Func<HttpRequest, HttpResponse> answer)
    {
        _answer = answer;
        _listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            _listener.Bind(address);
            _listener.Listen(MaxConnections);
        }
        catch (SocketException)
        {
            _listener.Dispose();
            throw;
        }

        Address = (IPEndPoint)_listener.LocalEndPoint!;
        _acceptor = Background.Start("preview", Accept);
    }

    public IPEndPoint Address { get; }

    public void Dispose()
    {
        _closed = true;
        _listener.Dispose();
        _acceptor.Join();
    }

    private void Accept()
    {
        while (!_closed)
        {
            if (Volatile.Read(ref _connections) >= MaxConnections)
            {
                Thread.Sleep(20);
                continue;
            }

            try
            {
                var client = _listener.Accept();
                Interlocked.Increment(ref _connections);
                Background.Start("preview client", () => Serve(client));
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                Thread.Sleep(20); // Closed, or out of descriptors for now.
            }
        }
    }

    private void Serve(Socket client)
    {
        HttpResponse? response = null;
        try
        {
            var request = ReadHead(client) is { } head ? HttpRequest.Parse(head) : null;
            response = request is null ? HttpResponse.Text(HttpStatusCode.BadRequest, "Bad request.") : Answer(request);
            long deadline = Environment.TickCount64 + SendMilliseconds;
            Send(client, Encoding.ASCII.GetBytes(response.Head()), deadline);
            Send(client, request?.Method == "HEAD" ? [] : response.Body.Span, deadline);
            SendParts(client, request?.Method == "HEAD" ? null : response.Parts);
            client.Shutdown(SocketShutdown.Send);
        }
        catch (SocketException)
        {
            // The client left or was too slow.
        }
        catch (Exception error)
        {
            // Whatever a viewer runs into, such as a frame too large to copy, the recording goes on.
            Messages.Warning($"The preview could not answer: {error.Message}");
        }
        finally
        {
            response?.Release?.Invoke();
            client.Dispose();
            Interlocked.Decrement(ref _connections);
        }
    }

    private HttpResponse Answer(HttpRequest request)
    {
        try
        {
            return _answer(request);
        }
        catch (FailureException error)
        {
            return HttpResponse.Text(HttpStatusCode.InternalServerError, error.Message);
        }
    }

    private void SendParts(Socket client, IEnumerable<ReadOnlyMemory<byte>>? parts)
    {
        // A large buffer would keep a slow viewer many seconds behind.
        const int BufferBytes = 128 * 1024;
        (client.NoDelay, client.SendBufferSize) = (true, BufferBytes);
        foreach (var part in parts ?? [])
        {
            bool hasLeft = part.IsEmpty && client.Poll(0, SelectMode.SelectRead) && client.Available == 0;
            if (_closed || hasLeft)
            {
                return;
            }

            Send(client, part.Span, Environment.TickCount64 + SendMilliseconds);
        }
    }

    private static string? ReadHead(Socket client)
    {
        byte[] buffer = new byte[MaxHeadBytes];
        long deadline = Environment.TickCount64 + ReceiveMilliseconds;
        for (int length = 0; length < buffer.Length;)
        {
            client.ReceiveTimeout = TimeLeft(deadline);
            int received = client.Receive(buffer.AsSpan(length));
            if (received == 0)
            {
                break;
            }

            length += received;
            if (buffer.AsSpan(0, length).IndexOf("\r\n\r\n"u8) is >= 0 and int end)
            {
                return Encoding.Latin1.GetString(buffer, 0, end);
            }
        }

        return null;
    }

    private static void Send(Socket client, ReadOnlySpan<byte> bytes, long deadline)
    {
        while (!bytes.IsEmpty)
        {
            client.SendTimeout = TimeLeft(deadline);
            bytes = bytes[client.Send(bytes[..Math.Min(bytes.Length, 64 * 1024)])..];
        }
    }

    private static int TimeLeft(long deadline) =>
        deadline - Environment.TickCount64 is > 0 and long left
            ? (int)left
            : throw new SocketException((int)SocketError.TimedOut);
}
