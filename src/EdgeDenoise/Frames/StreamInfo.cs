using EdgeDenoise.Linux;

namespace EdgeDenoise.Frames;

/// <summary>What a source knows besides its pixels, for a sink to keep. Null means unknown.</summary>
internal sealed record StreamInfo
{
    /// <summary>A picture rather than video.</summary>
    public bool IsStill { get; init; }

    /// <summary>A camera: it has no end.</summary>
    public bool IsLive { get; init; }

    /// <summary>Counts from a monochrome sensor, which are written unscaled as a mosaic's are.</summary>
    public bool IsSensorData { get; init; }

    public Ratio? FrameRate { get; init; }

    /// <summary>Null where frames are evenly spaced at <see cref="FrameRate"/>.</summary>
    public FrameClock? Clock { get; init; }

    /// <summary>The shutter time, where the user has set it.</summary>
    public TimeSpan? Exposure { get; init; }

    /// <summary>Without these, YUV is taken for BT.601.</summary>
    public ColorTags? Color { get; init; }

    /// <summary>0:0 where a header says that it does not know.</summary>
    public Ratio? PixelAspect { get; init; }

    /// <summary>Whether YUV uses every value, or only 16 to 235.</summary>
    public bool? IsFullRange { get; init; }

    /// <summary>Y4M's letter: p for progressive, t or b for the field that comes first, m for mixed.</summary>
    public char? FieldOrder { get; init; }

    /// <summary>What only the input's format can say. A writer of the same format knows its type.</summary>
    public object? FormatTags { get; init; }

    /// <summary>EXIF, orientation, colour profile and the like.</summary>
    public IPictureMetadata? Metadata { get; init; }

    /// <summary>The file being read, which a sink must not replace with less than all of it.</summary>
    public FileStatus? File { get; init; }

    /// <summary>The input as a whole, for a writer of the same format that keeps all of it but the samples.</summary>
    public object? Original { get; init; }

    /// <summary>Samples with more precision or range than the frames have.</summary>
    public DeepSamples? Deep { get; init; }

    /// <summary>What the input holds besides its frames.</summary>
    public IReadOnlyList<Extra> Extras { get; init; } = [];

    /// <summary>What the input holds and no output will, as phrases. The source adds to it as it reads, and warns.</summary>
    public List<string> LeftOut { get; init; } = [];

    /// <summary>RGB that a decoder made from full-range YUV, and that may become YUV again.</summary>
    public bool WasYuv { get; init; }

    /// <summary>The frames that the output is to get, where that is known before the first.</summary>
    public long? FramesToWrite { get; init; }

    /// <summary>Whether the input is known to have no second frame.</summary>
    public bool IsOneFrame { get; init; }

    /// <summary>What was done to the frames, for a file that records its history.</summary>
    public string? History { get; init; }

    /// <summary>For a mask or a difference: a picture that lies over the input, and inherits nothing else of it.</summary>
    public StreamInfo ForOverlay() => this with
    {
        Metadata = Metadata?.OrientationOnly(),
        Original = null,
        Deep = null,
        Extras = [],
        LeftOut = [.. LeftOut, .. Extras.Select(extra => extra.What)],
    };
}
