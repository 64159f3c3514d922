using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffmpeg is to decode, and how that reaches it.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Arguments">ffmpeg's arguments, up to and with its input.</param>
internal sealed record Decoding(string Name, string[] Arguments)
{
    /// <summary>
    /// Writes to ffmpeg's standard input on a thread of its own, until it has no more or the token is cancelled.
    /// </summary>
    public Action<ChildProcess<DecoderLog>, CancellationToken>? Feed { get; init; }

    /// <summary>Closed with the source, after ffmpeg has gone.</summary>
    public IDisposable? Origin { get; init; }

    /// <summary>The file, from which an encoder can take the sound. A pipe and a stream have none.</summary>
    public MediaFile? Media { get; init; }

    /// <summary>ffmpeg's log level.</summary>
    public string Verbosity { get; init; } = "info";

    /// <summary>How long ffmpeg may be silent.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.MaxValue;

    public long? FrameCount { get; init; }

    /// <summary>The bytes that the input lacks at its end, as far as can be told once ffmpeg has read it.</summary>
    public Func<long>? MissingBytes { get; init; }

    /// <summary>The frames that were lost ahead of ffmpeg.</summary>
    public Func<(long Dropped, long Bad)>? Losses { get; init; }

    /// <summary>Adds what is known besides that which ffmpeg reports.</summary>
    public Func<StreamInfo, StreamInfo> Describe { get; init; } = info => info;
}
