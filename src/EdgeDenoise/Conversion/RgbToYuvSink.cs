using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>8-bit RGB to full-range 4:4:4 planes, which undoes what a JPEG decoder did. Chroma is held until its turn.</summary>
internal sealed class RgbToYuvSink(FrameLayout layout, FrameSink target) : ConvertingSink(layout, target)
{
    private readonly byte[] _luma = new byte[layout.Width];
    private readonly byte[] _u = new byte[layout.Width * layout.Height], _v = new byte[layout.Width * layout.Height];

    public override void EndFrame()
    {
        Target.WriteRows(new RowBatch(_u, plane: 1, 0, Layout.Height, Layout.Width, Layout.Width));
        Target.WriteRows(new RowBatch(_v, plane: 2, 0, Layout.Height, Layout.Width, Layout.Width));
        base.EndFrame();
    }

    protected override void Convert(ReadOnlySpan<byte> row, int plane, int y)
    {
        for (int x = 0, at = y * _luma.Length; x < _luma.Length; x++, at++)
        {
            (_luma[x], _u[at], _v[at]) = YuvMatrix.ToJpegYuv(row[3 * x], row[(3 * x) + 1], row[(3 * x) + 2]);
        }

        Target.WriteRows(RowBatch.Single(_luma, plane: 0, y));
    }
}
