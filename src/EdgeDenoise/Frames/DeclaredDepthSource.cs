using System.Runtime.InteropServices;
using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>
/// Another source's bytes, with the white of the depth that the user has declared. The samples may lie in the low bits of
/// their container or, as a Pi 5 stores them, in the high bits. No sample is changed.
/// </summary>
internal sealed class DeclaredDepthSource : FrameSource
{
    private readonly FrameSource _inner;
    private readonly int _bits;
    private bool? _firstFrameCame;

    // The first rows of a source that cannot be read twice, which were needed to tell where the samples lie.
    private byte[]? _firstRows;

    private DeclaredDepthSource(FrameSource inner, int bits, int white, bool firstFrameCame, byte[]? firstRows)
        : base(inner.Name, WithWhite(inner.Layout, white), inner.Info with { IsSensorData = true })
    {
        (_inner, _bits, _firstFrameCame, _firstRows) = (inner, bits, firstFrameCame, firstRows);
        FrameCount = inner.FrameCount;
    }

    public override long? ExactFrameCount => _inner.ExactFrameCount;

    public override bool CanRewind => _inner.CanRewind;

    /// <summary>Takes over the source, and closes it on failure too.</summary>
    /// <exception cref="UsageException">The frames cannot have that depth.</exception>
    public static FrameSource Over(FrameSource source, int bits)
    {
        try
        {
            return source.Layout.Format.MaxValue == (1 << bits) - 1 ? source : Declare(source, bits);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <exception cref="UsageException">Frames of that format cannot have that depth.</exception>
    public static void RefuseMisfit(string name, PixelFormat format, int bits, bool isDeep = false)
    {
        if (format.MaxValue != (1 << bits) - 1
            && (bits > format.BitDepth || format.Model == ColorModel.Yuv || format.HasAlpha || format.IsCsi2Packed || isDeep))
        {
            throw new UsageException($"{name} is {format}, which cannot have --bits {bits}. That option is for grey, "
                + "RGB or a mosaic, without alpha, whose samples have fewer bits than their container.");
        }
    }

    public static FrameLayout WithWhite(FrameLayout layout, int white) =>
        new(layout.Width, layout.Height, layout.Format.WithMaxValue(white), layout.Stride) { Interlaced = layout.Interlaced };

    /// <summary>The white of samples that were shifted to the top of their container: 65520 for 12 bits in 16.</summary>
    public static int ShiftedWhite(int bits, int containerBits) => ((1 << bits) - 1) << (containerBits - bits);

    public override void Rewind()
    {
        _inner.Rewind();
        base.Rewind();
    }

    public override void Dispose() => _inner.Dispose();

    protected override bool StartFrame()
    {
        bool came = _firstFrameCame ?? _inner.NextFrame();
        (_firstFrameCame, DroppedFrames, BadFrames) = (null, _inner.DroppedFrames, _inner.BadFrames);
        return came;
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        var rows = new RowBatch(_firstRows, plane, first, count, Layout.RowBytes(0), Layout.RowBytes(0));
        if (_firstRows is null)
        {
            _ = _inner.TryReadRows(out rows);
        }

        _firstRows = null;
        for (int i = 0; i < count; i++)
        {
            if (Exceeds(rows[i], Layout.Format))
            {
                throw new InputException(
                    $"{Name} has samples above {Layout.Format.MaxValue}, so they have more than {_bits} bits. Correct --bits.");
            }
        }

        return rows;
    }

    private static DeclaredDepthSource Declare(FrameSource source, int bits)
    {
        var format = source.Layout.Format;
        RefuseMisfit(source.Name, format, bits, isDeep: source.Info.Deep is not null);
        bool came = source.NextFrame();
        byte[]? firstRows = null;
        int usedBits = 0;
        while (came && firstRows is null && source.TryReadRows(out var rows))
        {
            firstRows = source.CanRewind ? null : new byte[rows.Count * rows.RowBytes];
            for (int i = 0; i < rows.Count; i++)
            {
                usedBits |= UsedBits(rows[i], format);
                if (firstRows is not null)
                {
                    rows[i].CopyTo(firstRows.AsSpan(i * rows.RowBytes));
                }
            }
        }

        if (came && source.CanRewind)
        {
            source.Rewind();
        }

        // Noise sets the lowest bit that is in use, so bits that are never set are padding.
        bool isShifted = usedBits != 0 && int.TrailingZeroCount(usedBits) >= format.BitDepth - bits;
        return new(source, bits, isShifted ? ShiftedWhite(bits, format.BitDepth) : (1 << bits) - 1, came, firstRows);
    }

    private static int UsedBits(ReadOnlySpan<byte> row, PixelFormat format)
    {
        int used = 0;
        for (int i = 0; i < row.Length; i++)
        {
            used |= row[i] << (8 * (i & (format.SampleBytes - 1)));
        }

        return used;
    }

    private static bool Exceeds(ReadOnlySpan<byte> row, PixelFormat format) => format.SampleBytes == 1
        ? row.ContainsAnyExceptInRange((byte)0, (byte)format.MaxValue)
        : MemoryMarshal.Cast<byte, ushort>(row).ContainsAnyExceptInRange((ushort)0, (ushort)format.MaxValue);
}
