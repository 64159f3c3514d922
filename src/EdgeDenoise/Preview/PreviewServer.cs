using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Preview;

/// <summary>The read-only web view of a stream: the page, its pictures and figures, the clean picture, and metrics.</summary>
internal sealed class PreviewServer : IDisposable
{
    // Three pictures at most are on their way, which bounds the memory that slow viewers can hold.
    private readonly ConcurrentStack<PairPicture> _idlePictures = new([new(), new(), new()]);
    private readonly PreviewAddress _address;
    private readonly StreamMonitor _stream;
    private readonly CleanPictures _clean;
    private readonly HttpServer _server;
    private int _streams;

    /// <summary>Starts listening, and tells the user where.</summary>
    public PreviewServer(PreviewAddress address, StreamMonitor stream)
    {
        (_address, _stream, _clean) = (address, stream, new(stream));
        try
        {
            _server = new HttpServer(address.EndPoint, Answer);
        }
        catch (SocketException error)
        {
            throw new FailureException(
                $"The preview cannot listen on {address.EndPoint}: {error.Message}. Choose another address or port.");
        }

        Messages.Note($"preview at http://{EndPoint}/{(address.HasToken ? "?token=TOKEN" : "")}");
    }

    public IPEndPoint EndPoint => _server.Address;

    /// <summary>Shows what a pump does, for a command that opens its source just once.</summary>
    public static PreviewServer Watch(PreviewAddress address, FrameSource source, FramePump pump, Filter filter)
    {
        var stream = new StreamMonitor(source.Name, filter.ToString());
        stream.Attach(source);
        pump.Observer = stream;
        return new PreviewServer(address, stream);
    }

    public void Dispose() => _server.Dispose();

    private static byte[] Page()
    {
        using var resource = typeof(PreviewServer).Assembly.GetManifestResourceStream("preview.html")!;
        byte[] page = new byte[resource.Length];
        resource.ReadExactly(page);
        return page;
    }

    private static double? Number(HttpRequest request, string name, double least, double most) =>
        double.TryParse(request.Query.GetValueOrDefault(name), CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? Math.Clamp(value, least, most)
            : null;

    private static HttpResponse Unavailable(string why) =>
        HttpResponse.Text(HttpStatusCode.ServiceUnavailable, why, "Retry-After: 2");

    private HttpResponse Pair(HttpRequest request)
    {
        int width = (int)(Number(request, "width", 1, PairPicture.MaxWidth) ?? PairPicture.MaxWidth);
        int height = (int)(Number(request, "height", 1, PairPicture.MaxHeight) ?? PairPicture.MaxHeight);
        (double, double)? centre = (Number(request, "x", 0, 1), Number(request, "y", 0, 1)) is ({ } x, { } y) ? (x, y) : null;
        PairPicture? picture = null;
        HttpResponse? response = null;
        try
        {
            if (_stream.Sampler.WithNextFrame(Draw) is not { } layout)
            {
                return HttpResponse.Text(HttpStatusCode.NoContent, "");
            }

            var (type, body) = request.Query.GetValueOrDefault("type") switch
            {
                "jpeg" => ("image/jpeg", picture!.AsJpeg()),
                "png" => ("image/png", picture!.AsPng()),
                _ => ("image/bmp", picture!.AsBitmap()),
            };
            return response = new(HttpStatusCode.OK, type, body, $"Frame-Size: {layout.Width}x{layout.Height}")
            {
                Release = () => _idlePictures.Push(picture),
            };
        }
        finally
        {
            if (response is null && picture is not null)
            {
                _idlePictures.Push(picture);
            }
        }

        FrameLayout? Draw(FramePair pair)
        {
            _ = _idlePictures.TryPop(out picture);
            return picture?.Draw(pair, width, height, centre) is null ? null : pair.Before.Layout;
        }
    }

    private HttpResponse Snapshot() => _clean.Snapshot() is { } jpeg
        ? new(HttpStatusCode.OK, "image/jpeg", jpeg)
        : Unavailable(_stream.Problem ?? "No frame has come.");

    private HttpResponse Stream()
    {
        const int MostStreams = 8;
        var response = Interlocked.Increment(ref _streams) > MostStreams
            ? Unavailable($"There are {MostStreams} viewers already.")
            : _stream.Problem is { } problem ? Unavailable(problem)
            : new(HttpStatusCode.OK, $"multipart/x-mixed-replace; boundary={CleanPictures.Boundary}", default)
            {
                Parts = _clean.Stream(),
            };
        return response with { Release = () => Interlocked.Decrement(ref _streams) };
    }

    private HttpResponse Answer(HttpRequest request) => request switch
    {
        _ when !_address.Admits(request) => _address.HasToken
            ? HttpResponse.Text(HttpStatusCode.Unauthorized, "Add the rig's token: /?token=TOKEN", "WWW-Authenticate: Bearer")
            : HttpResponse.Text(HttpStatusCode.Forbidden, "Without a token the preview answers only as localhost."),
        { Method: not ("GET" or "HEAD") } =>
            HttpResponse.Text(HttpStatusCode.MethodNotAllowed, "The preview is read-only.", "Allow: GET, HEAD"),
        { Path: "/" } => new(HttpStatusCode.OK, "text/html; charset=utf-8", Page()),
        { Path: "/status" } => new(HttpStatusCode.OK, "application/json", StatusReports.Json(_stream)),
        { Path: "/metrics" } =>
            new(HttpStatusCode.OK, "text/plain; version=0.0.4; charset=utf-8", StatusReports.Metrics(_stream)),
        { Path: "/frame" } => Pair(request),
        { Path: "/snapshot.jpg" } => Snapshot(),
        { Path: "/stream.mjpg" } => Stream(),
        _ => HttpResponse.Text(HttpStatusCode.NotFound, "There are /, /stream.mjpg, /snapshot.jpg and /metrics."),
    };
}
