using System.Diagnostics.CodeAnalysis;

namespace Denoise.FixedPoint;

/// <summary>
/// How pixels lie in memory. Samples of more than 8 bits are little-endian and right-justified, unless CSI-2 packed.
/// </summary>
public sealed class PixelFormat : IEquatable<PixelFormat>
{
    internal PixelFormat(
        string name, ColorModel model, int bitDepth, PlaneFormat[] planes, bool isCsi2Packed = false, string? bayerOrder = null)
    {
        Name = name;
        Model = model;
        BitDepth = bitDepth;
        MaxValue = (1 << bitDepth) - 1;
        Planes = planes;
        IsCsi2Packed = isCsi2Packed;
        BayerOrder = bayerOrder;
    }

    /// <summary>8-bit grey: <c>gray</c>.</summary>
    public static PixelFormat Gray8 => Parse("gray");

    /// <summary>16-bit grey: <c>gray16le</c>.</summary>
    public static PixelFormat Gray16 => Parse("gray16le");

    /// <summary>8-bit planar YUV 4:2:0: <c>yuv420p</c>.</summary>
    public static PixelFormat Yuv420 => Parse("yuv420p");

    /// <summary>8-bit red, green, blue: <c>rgb24</c>.</summary>
    public static PixelFormat Rgb24 => Parse("rgb24");

    /// <summary>Every format, once each.</summary>
    public static IReadOnlyList<PixelFormat> All => PixelFormatTable.Formats;

    /// <summary>ffmpeg's name for the format, or libcamera's for raw ones.</summary>
    public string Name { get; }

    /// <summary>What the channels mean.</summary>
    public ColorModel Model { get; }

    /// <summary>The bits that a sample may use.</summary>
    public int BitDepth { get; }

    /// <summary>The value of white. Filter settings on the 8-bit scale are multiplied by <c>MaxValue / 255</c>.</summary>
    public int MaxValue { get; private init; }

    /// <summary>The planes stored one after the other in a frame.</summary>
    public int PlaneCount => Planes.Count;

    /// <summary>Whether there is an alpha or filler channel. It passes through every filter unchanged.</summary>
    public bool HasAlpha => Planes[^1].Pattern.Contains(PlaneFormat.Alpha, StringComparison.Ordinal);

    internal IReadOnlyList<PlaneFormat> Planes { get; }

    internal bool IsCsi2Packed { get; }

    /// <summary>A mosaic's top left 2×2 in reading order, such as "RGGB".</summary>
    internal string? BayerOrder { get; }

    /// <summary>The size of a sample once unpacked.</summary>
    internal int SampleBytes => BitDepth > 8 ? 2 : 1;

    /// <summary>Finds a format by its ffmpeg or libcamera name, in any letter case.</summary>
    /// <exception cref="FormatException">The name is unknown. The message lists the known ones.</exception>
    public static PixelFormat Parse(string name) => TryParse(name, out var format)
        ? format
        : throw new FormatException($"Unknown pixel format '{name}'. The formats are {PixelFormatTable.Summary}.");

    /// <summary>Finds a format by its ffmpeg or libcamera name, in any letter case.</summary>
    public static bool TryParse([NotNullWhen(true)] string? name, [NotNullWhen(true)] out PixelFormat? format) =>
        PixelFormatTable.ByName.TryGetValue(name ?? "", out format);

    /// <summary>The same storage with another value for white, such as a PGM file's maxval.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is below 1 or needs more than <see cref="BitDepth"/>.</exception>
    public PixelFormat WithMaxValue(int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxValue, (1 << BitDepth) - 1);
        return new PixelFormat(Name, Model, BitDepth, [.. Planes], IsCsi2Packed, BayerOrder) { MaxValue = maxValue };
    }

    /// <summary>Whether two formats have the same storage and the same white.</summary>
    public static bool operator ==(PixelFormat? left, PixelFormat? right) => Equals(left, right);

    /// <summary>Whether two formats differ in storage or in white.</summary>
    public static bool operator !=(PixelFormat? left, PixelFormat? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(PixelFormat? other) => other is not null && Name == other.Name && MaxValue == other.MaxValue;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as PixelFormat);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, MaxValue);

    /// <summary>The format's <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    /// <summary>The bytes of one row of a plane, without padding.</summary>
    internal int RowBytes(int plane, int frameWidth)
    {
        int samples = Planes[plane].RowSamples(frameWidth);
        return IsCsi2Packed ? Csi2.PackedBytes(samples, BitDepth) : samples * SampleBytes;
    }
}
