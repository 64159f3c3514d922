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

    /// <summary>The file has pages that are not read.</summary>
    public bool SkipsPages { get; init; }
}
