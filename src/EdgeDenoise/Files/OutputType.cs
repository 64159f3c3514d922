using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>How much one file of a type can hold.</summary>
internal enum Capacity
{
    /// <summary>One picture, with its metadata.</summary>
    OnePicture,

    /// <summary>Pictures one after the other, though most programs read only the first.</summary>
    Pictures,
    Video,
}

/// <summary>One way to write frames. Its format's folder defines it.</summary>
/// <param name="name">What --to calls it, and the extension of a file that we name.</param>
/// <param name="otherNames">Other extensions, without their dots.</param>
internal sealed class OutputType(string name, Capacity capacity, params string[] otherNames)
{
    public string Name => name;

    public string Label => name.ToUpperInvariant();

    public Capacity Capacity => capacity;

    /// <summary>Whether the pixels come back changed, which would blur a mask.</summary>
    public bool IsLossy { get; init; }

    /// <summary>Whether colour must be YUV.</summary>
    public bool HoldsNoRgb { get; init; }

    /// <summary>Whether it can only be written from a file of its own format.</summary>
    public bool NeedsOriginal { get; init; }

    /// <summary>
    /// The pixel format in which it stores given frames, unless it refuses them. The plan says what that loses.
    /// </summary>
    public required Func<PixelFormat, PixelFormat> Store { get; init; }

    /// <summary>Opens a sink for frames that are already in the stored format.</summary>
    public required Func<OutputRequest, FrameSink> Open { get; init; }

    /// <summary>Fails for what is missing, and does what takes time, before a camera is started.</summary>
    public Action? Prepare { get; init; }

    public bool IsCalled(string word) => otherNames.Append(name).Contains(word, StringComparer.OrdinalIgnoreCase);
}

/// <summary>Where frames are to go, their layout as stored, and what their source knows of them.</summary>
internal sealed record OutputRequest(string Path, FrameLayout Layout, StreamInfo Info)
{
    /// <summary>The order of a mosaic, also where it is stored as grey.</summary>
    public string? BayerOrder { get; init; }

    public OutputFile CreateFile() => OutputFile.Create(Path, Info.File);
}
