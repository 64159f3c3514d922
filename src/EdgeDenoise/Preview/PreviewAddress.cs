using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace EdgeDenoise.Preview;

/// <summary>Where the preview listens and who may see it. None exists that is off loopback without a token.</summary>
internal sealed class PreviewAddress
{
    public const string TokenVariable = "EDGEDENOISE_PREVIEW_TOKEN";

    private const int ShortestToken = 16;
    private const string MakeToken = "Make one with: head -c 16 /dev/urandom | od -An -tx1 | tr -d ' '";

    private readonly string? _token;

    private PreviewAddress(IPEndPoint endPoint, string? token) => (EndPoint, _token) = (endPoint, token);

    public IPEndPoint EndPoint { get; }

    public bool HasToken => _token is not null;

    /// <summary>Reads [ADDRESS:]PORT. Without a token of its own it takes the one in <see cref="TokenVariable"/>.</summary>
    /// <exception cref="FormatException">The address is not one, or needs a token.</exception>
    public static PreviewAddress Parse(string text, string? token = null)
    {
        int colon = text.LastIndexOf(':');
        if (ParseHost(colon < 0 ? "localhost" : text[..colon]) is not { } address ||
            !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw new FormatException($"'{text}' is not [ADDRESS:]PORT. Write it like 8080, 0.0.0.0:8080 or [::1]:8080.");
        }

        token ??= Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } variable ? CheckToken(variable) : null;
        return token is not null || IPAddress.IsLoopback(address)
            ? new(new IPEndPoint(address, port), token)
            : throw new FormatException(
                $"Other machines can reach {text}, so it needs a token in {TokenVariable} or in the rig file. {MakeToken}");
    }

    /// <summary>Returns a token that is long enough and can stand in a URL as it is.</summary>
    public static string CheckToken(string token) =>
        token.Length >= ShortestToken && token.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? token
            : throw new FormatException($"A preview token is at least {ShortestToken} letters, digits, - or _. {MakeToken}");

    public bool Admits(HttpRequest request)
    {
        if (_token is null)
        {
            // A web page can point a name of its own at 127.0.0.1, and would then be allowed to read the answers.
            string host = request.Headers.GetValueOrDefault("Host", "localhost");
            int colon = host.LastIndexOf(':');
            return ParseHost(colon > host.LastIndexOf(']') ? host[..colon] : host) is not null;
        }

        string authorization = request.Headers.GetValueOrDefault("Authorization", "");
        string offered = authorization.Split(' ', 2) is ["Bearer" or "bearer", var bearer]
            ? bearer
            : request.Query.GetValueOrDefault("token", "");
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(_token));
    }

    // IPAddress also reads "0" and "127.1", which are more likely slips than addresses.
    private static IPAddress? ParseHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : !IPAddress.TryParse(host, out var address) ? null
        : (address.AddressFamily == AddressFamily.InterNetworkV6 ? host.EndsWith(']') : host == address.ToString()) ? address
        : null;
}
