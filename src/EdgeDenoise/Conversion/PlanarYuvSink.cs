using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>
/// NV12, NV21, YUYV and UYVY to planes. A plane cannot start before the one ahead of it has ended, so chroma that arrives
/// early is held: V of NV12, U and V of YUYV.
/// </summary>
internal sealed unsafe class PlanarYuvSink : ConvertingSink
{
    private readonly WorkingMemory _memory = new();
    private readonly RowCodec _codec;
    private readonly byte* _separated;

    // The stored plane that interleaves channels. It is also the planar index of the first of them.
    private readonly int _wovenPlane;
    private readonly byte[][] _held;

    public PlanarYuvSink(FrameLayout layout, FrameSink target)
        : base(layout, target)
    {
        _wovenPlane = layout.Format.PlaneCount - 1;
        _codec = new RowCodec(layout.Format, _wovenPlane, layout.Width, _memory);
        _separated = _memory.Allocate<byte>(_codec.SeparatedBytes);
        int chromaBytes = target.Layout.RowBytes(1) * target.Layout.PlaneHeight(1);
        _held = [[], new byte[_wovenPlane == 0 ? chromaBytes : 0], new byte[chromaBytes]];
    }

    public override void WriteRows(in RowBatch rows)
    {
        if (rows.Plane < _wovenPlane)
        {
            Target.WriteRows(rows);
        }
        else
        {
            base.WriteRows(rows);
        }
    }

    public override void EndFrame()
    {
        for (int plane = _wovenPlane + 1; plane < _held.Length; plane++)
        {
            int rowBytes = Target.Layout.RowBytes(plane);
            Target.WriteRows(new RowBatch(_held[plane], plane, 0, Target.Layout.PlaneHeight(plane), rowBytes, rowBytes));
        }

        base.EndFrame();
    }

    protected override void Convert(ReadOnlySpan<byte> row, int plane, int y)
    {
        fixed (byte* stored = row)
        {
            _codec.Unpack(stored, _separated);
        }

        Target.WriteRows(RowBatch.Single(Separated(plane), plane, y));
        for (int later = plane + 1; later < _held.Length; later++)
        {
            Separated(later).CopyTo(_held[later].AsSpan(y * Target.Layout.RowBytes(later)));
        }
    }

    private ReadOnlySpan<byte> Separated(int plane) =>
        new(_separated + ((plane - _wovenPlane) * _codec.ChannelPitch), Target.Layout.RowBytes(plane));
}
