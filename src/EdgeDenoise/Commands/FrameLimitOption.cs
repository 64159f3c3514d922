using System.CommandLine;

namespace EdgeDenoise.Commands;

/// <summary><c>--frames N</c>, for the commands that hold whole frames.</summary>
internal sealed class FrameLimitOption : Option<long>
{
    public FrameLimitOption()
        : base("--frames")
    {
        HelpName = "N";
        Description = "Stop after this many frames.";
    }

    public long Read(ParseResult parsed) => parsed.GetResult(this) is null ? long.MaxValue
        : parsed.GetValue(this) is > 0 and var frames ? frames
        : throw new UsageException("--frames must be at least 1.");
}
