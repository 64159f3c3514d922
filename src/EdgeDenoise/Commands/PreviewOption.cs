using System.CommandLine;
using EdgeDenoise.Preview;

namespace EdgeDenoise.Commands;

/// <summary>The --preview option. Make one for each command.</summary>
internal sealed class PreviewOption
{
    public Option<string> Option { get; } = new("--preview")
    {
        HelpName = "[ADDRESS:]PORT",
        Description =
            "Serve a live before/after page, /stream.mjpg, /snapshot.jpg and /metrics. "
            + $"Off loopback it needs a token in {PreviewAddress.TokenVariable}.",
    };

    /// <summary>Null when the option is absent.</summary>
    /// <exception cref="UsageException">The address is malformed, or needs a token.</exception>
    public PreviewAddress? Read(ParseResult parsed)
    {
        try
        {
            return parsed.GetValue(Option) is { } text ? PreviewAddress.Parse(text) : null;
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
