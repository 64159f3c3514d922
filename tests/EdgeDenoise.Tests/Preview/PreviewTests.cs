using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Preview;
using EdgeDenoise.Rig.Recording;
using EdgeDenoise.Tests.Cameras;
using EdgeDenoise.Tests.Rig;

namespace EdgeDenoise.Tests.Preview;

public sealed class PreviewTests
{
    private const string Token = "0123456789abcdef";
    private const int BmpHeaderBytes = 54;

    public static TheoryData<string> Formats => [.. PixelFormat.All.Select(format => format.Name)];

    [Theory]
    [InlineData("8080", null, "127.0.0.1:8080")]
    [InlineData("localhost:1", null, "127.0.0.1:1")]
    [InlineData("[::1]:8080", null, "[::1]:8080")]
    [InlineData("0.0.0.0:8080", Token, "0.0.0.0:8080")]
    public void An_address_is_loopback_unless_it_says_otherwise(string text, string? token, string endPoint) =>
        Assert.Equal(endPoint, PreviewAddress.Parse(text, token).EndPoint.ToString());

    [Theory]
    [InlineData("0.0.0.0:8080", "needs a token")]
    [InlineData("[::]:8080", "needs a token")]
    [InlineData(":8080", "is not [ADDRESS:]PORT")]
    [InlineData("0:8080", "is not [ADDRESS:]PORT")]
    [InlineData("::1", "is not [ADDRESS:]PORT")]
    [InlineData("65536", "is not [ADDRESS:]PORT")]
    [InlineData("", "is not [ADDRESS:]PORT")]
    public void An_open_or_malformed_address_is_refused(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<FormatException>(() => PreviewAddress.Parse(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(null, "GET / HTTP/1.1\r\nHost: localhost:8080", 200)]
    [InlineData(null, "HEAD /metrics HTTP/1.0", 200)]
    [InlineData(null, "GET /status HTTP/1.1\r\nhost: [::1]", 200)]
    [InlineData(null, "GET /frame?width=NaN&height=-1&x=% HTTP/1.0", 204)]
    [InlineData(null, "GET / HTTP/1.1\r\nHost: rebound.example:8080", 403)]
    [InlineData(null, "GET /rig.json HTTP/1.0", 404)]
    [InlineData(null, "POST /status HTTP/1.0", 405)]
    [InlineData(null, "hello", 400)]
    [InlineData(Token, "GET / HTTP/1.0", 401)]
    [InlineData(Token, "GET /stream.mjpg HTTP/1.0", 401)]
    [InlineData(Token, "GET /snapshot.jpg HTTP/1.0", 401)]
    [InlineData(Token, $"HEAD /stream.mjpg?token={Token} HTTP/1.0", 200)]
    [InlineData(Token, "GET /metrics?token= HTTP/1.0", 401)]
    [InlineData(Token, $"GET /frame?token={Token}0 HTTP/1.0", 401)]
    [InlineData(Token, "GET /status HTTP/1.0\r\nAuthorization: Bearer 0123456789abcdeF", 401)]
    [InlineData(Token, $"GET /?token={Token} HTTP/1.1\r\nHost: pi.example", 200)]
    [InlineData(Token, $"GET /metrics HTTP/1.0\r\nAuthorization: Bearer {Token}", 200)]
    public void A_request_gets_its_status(string? token, string request, int status)
    {
        using var server = new PreviewServer(PreviewAddress.Parse("0", token), new StreamMonitor("-", "copy"));

        Assert.StartsWith($"HTTP/1.1 {status} ", Ask(server.EndPoint, request), StringComparison.Ordinal);
    }

    [Fact]
    public void A_port_that_is_taken_is_said_to_be()
    {
        var stream = new StreamMonitor("-", "copy");
        using var first = new PreviewServer(PreviewAddress.Parse("0"), stream);

        var error = Assert.Throws<FailureException>(
            () => new PreviewServer(PreviewAddress.Parse($"{first.EndPoint.Port}"), stream));

        Assert.Contains("cannot listen on 127.0.0.1", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_reach_the_status_as_text_and_the_metrics_not_at_all()
    {
        const string Name = "</div><b>\"\n} 1";
        var stream = new StreamMonitor(Name, "copy");
        stream.Detach(Name);

        Assert.Equal(Name, JsonElement.Parse(StatusReports.Json(stream)).GetProperty("problem").GetString());
        Assert.Matches(
            @"^(# HELP (edgedenoise_[a-z_]+) [^\n]+\n# TYPE \2 (counter|gauge)\n\2 [0-9.]+\n)+$",
            Encoding.UTF8.GetString(StatusReports.Metrics(stream)));
    }

    [Fact]
    public void Viewers_that_never_read_or_never_ask_hold_up_no_frame()
    {
        const int Width = 1600, Height = 1200;
        using var scratch = new Scratch();
        using var rig = new RigProcess(scratch, $"{RigProcess.Piped(Width, Height)}, \"filters\": \"copy\"");
        using var feed = rig.Feed(new byte[Width * Height]);
        var address = IPEndPoint.Parse(rig.Web.BaseAddress!.Authority);

        // A picture of 11 MB is far more than the sockets hold.
        using var silent = Connect(address);
        using var stalled = Connect(address);
        stalled.Send("GET /frame HTTP/1.0\r\n\r\n"u8);
        Cli.WaitUntil(() => stalled.Available > 0, "the picture is on its way");
        double frames = rig.Metrics()["frames_total"];

        Cli.WaitUntil(() => rig.Metrics()["frames_total"] > frames + 5, "frames go on");
        Assert.InRange(stalled.Available, 1, Width * Height * 3);
    }

    [Fact]
    public void A_frame_is_copied_only_for_someone_who_asked_and_before_and_after_belong_together()
    {
        var camera = new FakeCamera("GREY");
        using var source = camera.Open();
        var stream = new StreamMonitor("-", "copy");
        stream.Attach(source);
        using var pump = new FramePump(source, Filter.Parse("copy"), threads: 1) { Observer = stream };
        using var sink = new FanOutSink(source.Layout);

        Pump(1);
        Assert.Null(Take());
        Pump(2);
        Assert.False(stream.SnapshotTap.HoldsOldFrame);
        Pump(3);
        Assert.True(stream.SnapshotTap.HoldsOldFrame);
        var pair = Take()!;
        Pump(4);

        Assert.Equal([2], pair.Before.Bytes.Concat(pair.After.Bytes).Distinct());

        Assert.Null(stream.Sampler.WithNextFrame(live => live));
        Pump(5);
        Pump(6);
        Assert.Null(stream.Sampler.WithNextFrame(live => live));
        Pump(7);
        Assert.Equal(7, stream.Sampler.WithNextFrame(live => live)!.After.Bytes[0]);

        FramePair? Take() => stream.SnapshotTap.Take(TimeSpan.Zero, CancellationToken.None);

        void Pump(byte level)
        {
            camera.Shots.Enqueue(new(level));
            Assert.True(pump.TryPumpFrame(sink));
        }
    }

    [Fact]
    public void A_request_outlives_a_camera_that_comes_back_in_another_mode()
    {
        var stream = new StreamMonitor("-", "copy");
        FramePair? pair = null;
        foreach (string format in new[] { "GREY", "YUYV", "YUYV" })
        {
            var camera = new FakeCamera(format);
            camera.Shots.Enqueue(new(9));
            using var source = camera.Open();
            using var pump = new FramePump(source, Filter.Parse("copy"), threads: 1) { Observer = stream };
            using var sink = new FanOutSink(source.Layout);
            stream.Attach(source);
            pump.TryPumpFrame(sink);
            pair = stream.SnapshotTap.Take(TimeSpan.Zero, CancellationToken.None);
            stream.Detach("Unplugged.");
        }

        Assert.Equal(("yuyv422", 9), (pair!.After.Layout.Format.Name, pair.After.Bytes[0]));
        Assert.Equal((3, 3), (stream.Frames, stream.Interruptions));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Red_is_drawn_red_in_every_format_at_odd_sizes(string name)
    {
        var layout = new FrameLayout(7, 5, PixelFormat.Parse(name));
        var channels = FrameChannels.Blank(layout);
        foreach (var channel in channels)
        {
            for (int i = 0; i < channel.Samples.Length; i++)
            {
                char colour = layout.Format.BayerOrder?[(i / 7 % 2 * 2) + (i % 7 % 2)] ?? channel.Name;
                double level = colour switch { 'R' or 'V' => 1, 'Y' => 76 / 255.0, 'U' => 85 / 255.0, _ => 0 };
                channel.Samples[i] = (ushort)Math.Round(level * layout.Format.MaxValue);
            }
        }

        var red = new Frame(layout, FrameChannels.Merge(layout, channels));
        var pair = new FramePair(red, red, new StreamInfo { IsFullRange = true });
        var picture = new PairPicture().Draw(pair, 100, 100, null).AsBitmap().Span;

        int[] blueGreenRed = layout.Format.Model == ColorModel.Gray ? [76, 76, 76] : [0, 0, 255];
        Assert.All(picture.Slice(BmpHeaderBytes, 3).ToArray(), (level, i) => Assert.InRange(level - blueGreenRed[i], -2, 2));
    }

    [Theory]
    [InlineData(4, 4, null, "0 3 6 9 30 33 36 39")]
    [InlineData(2, 1, 0.5, "34 35")]
    [InlineData(2, 2, 1.0, "48 49 58 59")]
    public void A_picture_is_every_nth_pixel_or_a_crop(int roomWidth, int roomHeight, double? centre, string levels)
    {
        var layout = new FrameLayout(10, 6, PixelFormat.Gray8);
        var pair = new FramePair(new(layout), new(layout, [.. Enumerable.Range(0, 60).Select(level => (byte)level)]), new());

        byte[] picture = new PairPicture().Draw(pair, roomWidth, roomHeight, centre is { } at ? (at, at) : null)
            .AsBitmap().ToArray();

        var (width, rows) = (BitConverter.ToInt32(picture, 18), -BitConverter.ToInt32(picture, 22));
        var after = picture[BmpHeaderBytes..].Chunk((picture.Length - BmpHeaderBytes) / rows).Skip(rows / 2);
        Assert.Equal(levels, string.Join(' ', after.SelectMany(row => row.Chunk(3).Take(width).Select(pixel => pixel[0]))));
    }

    private static Socket Connect(IPEndPoint address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            ReceiveTimeout = (int)RunningProgram.Patience.TotalMilliseconds,
        };
        socket.Connect(address);
        return socket;
    }

    private static string Ask(IPEndPoint address, string request)
    {
        using var reader = new StreamReader(new NetworkStream(Connect(address), ownsSocket: true));
        reader.BaseStream.Write(Encoding.ASCII.GetBytes(request + "\r\n\r\n"));
        return reader.ReadToEnd();
    }
}
