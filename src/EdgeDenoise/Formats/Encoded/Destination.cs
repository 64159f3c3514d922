using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>Where an encoder's output goes, and in which container.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="container">The muxer's arguments, which start with -f and its name.</param>
internal class Destination(string name, string[] container, string target) : IDisposable
{
    public string Name => name;

    public string[] Container => container;

    /// <summary>What ffmpeg opens.</summary>
    public string Target => target;

    /// <summary>Whether someone watches as the frames come, so that a file must be sent at its own speed.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Whether the frames go there uncompressed.</summary>
    public bool IsDevice { get; init; }

    /// <summary>Whether the encoder must not hold frames back, even those of a file.</summary>
    public bool NeedsPromptFrames { get; init; }

    /// <summary>The time from one key frame to the next, which is also how long a new viewer may have to wait.</summary>
    public double KeySeconds { get; init; } = 2;

    /// <summary>Whether it is a pipe, whose reader may pause for as long as it likes.</summary>
    public virtual bool MayPause => false;

    /// <summary>Takes ffmpeg's standard output to its end, on a thread of its own.</summary>
    public virtual void Receive(InputStream output)
    {
        while (output.ReadByte() >= 0)
        {
        }
    }

    /// <summary>The run has reached its end, and ffmpeg has finished well.</summary>
    public virtual void Complete()
    {
    }

    public virtual void Dispose()
    {
    }
}
