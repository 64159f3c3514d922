using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>One entry of the table of formats: how to know such a file, how to read it, and how it can be written.</summary>
/// <param name="Label">What messages call it.</param>
/// <param name="Recognises">Whether an input is of this format. It may peek, and reads nothing.</param>
/// <param name="Read">Reads as far as the geometry. The source that it returns owns the input.</param>
/// <param name="Types">The ways to write it. A file without a known extension is written again as the first, or as PNG.</param>
internal sealed record FileFormat(
    string Label, Func<InputStream, bool> Recognises, Func<InputStream, SourceSettings, FrameSource> Read, OutputType[] Types)
{
    /// <summary>Whether it needs a file. A pipe is then copied to a temporary one, and recognised again.</summary>
    public bool ReadsOutOfOrder { get; init; }
}
