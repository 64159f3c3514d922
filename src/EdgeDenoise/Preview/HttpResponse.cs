using System.Net;
using System.Text;

namespace EdgeDenoise.Preview;

/// <summary>An answer. Its headers are the program's own words, never a client's.</summary>
internal sealed record HttpResponse(HttpStatusCode Status, string ContentType, ReadOnlyMemory<byte> Body, params string[] Headers)
{
    /// <summary>Called when the body is no longer needed, whether it reached the client or not.</summary>
    public Action? Release { get; init; }

    /// <summary>
    /// A body without a known length, in place of <see cref="Body"/>. An empty part means that nothing is due yet.
    /// </summary>
    public IEnumerable<ReadOnlyMemory<byte>>? Parts { get; init; }

    public static HttpResponse Text(HttpStatusCode status, string text, params string[] headers) =>
        new(status, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(text), headers);

    public string Head() => string.Join("\r\n", (string[])
    [
        $"HTTP/1.1 {(int)Status} {Status}",
        $"Content-Type: {ContentType}",
        .. Parts is null ? [$"Content-Length: {Body.Length}"] : (string[])[],
        "Connection: close",
        "Cache-Control: no-store",
        "Referrer-Policy: no-referrer",
        "X-Content-Type-Options: nosniff",
        "Cross-Origin-Resource-Policy: same-origin",
        "Content-Security-Policy: default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; " +
        "img-src data:; connect-src 'self'",
        .. Headers,
        "\r\n",
    ]);
}
