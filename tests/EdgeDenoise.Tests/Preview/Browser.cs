using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace EdgeDenoise.Tests.Preview;

/// <summary>One tab of headless Chromium, driven through its DevTools protocol. It can reach nothing but loopback.</summary>
internal sealed class Browser : IDisposable
{
    private readonly ClientWebSocket _socket = new();
    private readonly RunningProgram _chromium;
    private string? _session;
    private int _lastId;

    public Browser(string chromium, string profile)
    {
        _chromium = new RunningProgram(chromium,
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run", "--remote-debugging-port=0",
            $"--user-data-dir={profile}",
            "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "about:blank",
        ]);
        _socket.Options.Proxy = null;
    }

    public async Task Open(Uri page)
    {
        Cli.WaitUntil(() => _chromium.Error.Contains("ws://", StringComparison.Ordinal), "Chromium listens");
        await _socket.ConnectAsync(
            new Uri(_chromium.Error.Split().First(word => word.StartsWith("ws://", StringComparison.Ordinal))), default);
        string? targetId = (await Call("Target.createTarget", new { url = "about:blank" })).GetProperty("targetId").GetString();
        _session = (await Call("Target.attachToTarget", new { targetId, flatten = true })).GetProperty("sessionId").GetString();
        await Call("Page.navigate", new { url = page });
    }

    public Task Resize(int width, int height) =>
        Call("Emulation.setDeviceMetricsOverride", new { width, height, deviceScaleFactor = 1, mobile = false });

    /// <summary>The value of a JavaScript expression, as text.</summary>
    public async Task<string> Evaluate(string expression) =>
        (await Call("Runtime.evaluate", new { expression, returnByValue = true })).GetProperty("result")
            .TryGetProperty("value", out var value) ? value.ToString() : "";

    public async Task WaitFor(string condition)
    {
        for (var end = DateTime.UtcNow + RunningProgram.Patience;
            await Evaluate($"!!({condition})") != "True";
            await Task.Delay(100))
        {
            Assert.True(DateTime.UtcNow < end, $"Timed out waiting for {condition}: {await Evaluate("document.body.innerText")}");
        }
    }

    /// <summary>Presses the mouse at one point and lets go at another.</summary>
    public async Task Drag((int X, int Y) from, (int X, int Y) to)
    {
        await Mouse("mouseMoved", from, "none", 0);
        await Mouse("mousePressed", from, "left", 1);
        await Mouse("mouseMoved", to, "left", 1);
        await Mouse("mouseReleased", to, "left", 0);

        Task Mouse(string type, (int X, int Y) at, string button, int buttons) =>
            Call("Input.dispatchMouseEvent", new { type, x = at.X, y = at.Y, button, buttons, clickCount = 1 });
    }

    public async Task<byte[]> Screenshot() =>
        (await Call("Page.captureScreenshot", new { })).GetProperty("data").GetBytesFromBase64();

    public void Dispose()
    {
        _socket.Dispose();
        _chromium.Dispose();
    }

    private async Task<JsonElement> Call(string method, object parameters)
    {
        using var patience = new CancellationTokenSource(RunningProgram.Patience);
        var call = new Dictionary<string, object> { ["id"] = ++_lastId, ["method"] = method, ["params"] = parameters };
        if (_session is not null)
        {
            call["sessionId"] = _session;
        }

        await _socket.SendAsync(
            Encoding.UTF8.GetBytes(JsonSerializer.Serialize(call)), WebSocketMessageType.Text, true, patience.Token);
        while (true)
        {
            using var message = WebSocketStream.CreateReadableMessageStream(_socket);
            var reply = await JsonSerializer.DeserializeAsync<JsonElement>(message, cancellationToken: patience.Token);
            if (reply.TryGetProperty("id", out var id) && id.GetInt32() == _lastId)
            {
                return reply.TryGetProperty("result", out var result)
                    ? result
                    : throw new InvalidOperationException($"{method}: {reply}");
            }
        }
    }
}
