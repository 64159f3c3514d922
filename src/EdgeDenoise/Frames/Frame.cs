using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>One whole frame in memory, without padding, for work that cannot go row by row.</summary>
internal sealed class Frame
{
    /// <summary>A black frame. The layout's padding is dropped.</summary>
    public Frame(FrameLayout layout)
        : this(layout, new byte[CheckedSize(layout.Unpadded())])
    {
    }

    /// <summary>Wraps bytes that have no padding.</summary>
    public Frame(FrameLayout layout, byte[] bytes)
    {
        Layout = layout.Unpadded();
        Bytes = bytes;
        ArgumentOutOfRangeException.ThrowIfNotEqual(bytes.Length, Layout.FrameBytes);
    }

    public FrameLayout Layout { get; }

    public byte[] Bytes { get; }

    /// <summary>The bytes of a frame that is to be held whole.</summary>
    public static int CheckedSize(FrameLayout layout) => layout.FrameBytes <= Limits.HeldFrameBytes
        ? (int)layout.FrameBytes
        : throw new InputException(
            $"A frame of {layout} is past the limit of {Limits.HeldFrameBytes >> 20} MiB for one held whole. "
            + "The denoise command streams larger ones between Netpbm, Y4M and raw files.");

    /// <summary>Takes the source's next frame. False at its end.</summary>
    public bool ReadFrom(FrameSource source)
    {
        if (!source.NextFrame())
        {
            return false;
        }

        while (source.TryReadRows(out var rows))
        {
            Store(rows);
        }

        return true;
    }

    /// <summary>Copies rows to their place in the frame.</summary>
    public void Store(in RowBatch rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(Row(rows.Plane, rows.First + i));
        }
    }

    public Span<byte> Row(int plane, int y) =>
        Bytes.AsSpan((int)Layout.PlaneOffset(plane) + (y * Layout.RowBytes(plane)), Layout.RowBytes(plane));

    public void WriteTo(FrameSink sink)
    {
        sink.BeginFrame();
        for (int plane = 0; plane < Layout.Format.PlaneCount; plane++)
        {
            sink.WriteRows(RowBatch.Within(Bytes, Layout, plane, 0, Layout.PlaneHeight(plane)));
        }

        sink.EndFrame();
    }
}
