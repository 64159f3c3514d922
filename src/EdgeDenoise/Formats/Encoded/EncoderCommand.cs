using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>
/// The whole of ffmpeg's arguments for frames on its standard input, with the sound of the file that they came from.
/// </summary>
internal sealed class EncoderCommand
{
    private static readonly Ratio DefaultRate = new(30, 1), VideoClock = new(1, 90_000);

    private readonly Destination _destination;
    private readonly EncoderSettings _settings;
    private readonly MediaFile? _media;
    private readonly string[] _video;

    public EncoderCommand(FrameLayout layout, StreamInfo info, EncoderSettings settings, Destination destination)
    {
        (_destination, _settings, Rate) = (destination, settings, info.FrameRate ?? DefaultRate);
        _media = destination.Container[1] is "mp4" or "matroska" ? info.FormatTags as MediaFile : null;

        // Bare H.264 has no timestamps, so a camera's dropped frames are made up for by repeats.
        bool isBare = destination.Container[1] == "h264";
        Tick = info.Clock is { } clock && !isBare ? clock.Tick ?? VideoClock : new(Rate.Denominator, Rate.Numerator);
        FollowsClock = info.Clock is not null && (!isBare || info.IsLive);
        bool isPrompt = info.IsLive || destination.IsWatched || destination.NeedsPromptFrames;
        var picture = new CodedPicture(layout, info);
        string filters = destination.IsDevice ? picture.LimitedRangeFilters : picture.Filters;
        (string[] codec, UsesHardware) = destination.IsDevice
            ? (["-c:v", "rawvideo"], false)
            : H264.Arguments(layout, info, settings, destination.Container, isPrompt, destination.KeySeconds);
        string[] timing = isBare && info.IsLive
            ? [Ffmpeg.FrameRateMode, "cfr", "-r", $"{Rate}"]
            : [Ffmpeg.FrameRateMode, "passthrough", "-enc_time_base:v", $"{Tick}"];
        _video = ["-vf", HasSound ? $"{filters},{ShownFramesLog.Filter}" : filters, .. codec, .. timing];
    }

    public Ratio Rate { get; }

    /// <summary>The seconds that two frames are apart at least.</summary>
    public Ratio Tick { get; }

    /// <summary>Whether frames keep their source's times. If not, they are evenly spaced.</summary>
    public bool FollowsClock { get; }

    public bool UsesHardware { get; }

    /// <summary>Whether sound goes along. ffmpeg then reports each frame, so that the sound can end after the last.</summary>
    public bool HasSound => _media is { SoundCodecs.Length: > 0 };

    /// <summary>Whether ffmpeg would go on to copy sound that lies beyond the frames that it has been given.</summary>
    public bool HasMoreSound => HasSound && !_media!.IsExhausted;

    /// <param name="start">The first frame's time in its file, where the sound may have begun earlier.</param>
    public string[] Arguments(TimeSpan start) =>
    [
        .. _media is null
            ? TimedFrames.Input
            : Companions.Inputs(_media, _destination.Container[1] == "mp4", start, _settings.FrameLimit / Rate.Value),
        .. _video,
        .. _destination.Container,
        "-flush_packets", "1", "-y", _destination.Target,
    ];
}
