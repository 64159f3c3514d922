using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>
/// Folds the detector's marks, which have the input's format, into 8-bit grey: 255 where any of red, green and blue is marked.
/// Of YUV it takes the luma.
/// </summary>
internal sealed class MaskSink(FrameLayout layout, FrameSink target) : ConvertingSink(layout, target)
{
    private readonly byte[] _mask = new byte[layout.Width];
    private readonly ChannelReader[] _readers =
        [.. (layout.Format.Model == ColorModel.Rgb ? "RGB" : "Y").Select(channel => new ChannelReader(layout, channel))];

    public override void WriteRows(in RowBatch rows)
    {
        // A plane of single bytes already is the mask, unless its white is not 255.
        if (rows.Plane == 0 && Layout.Format.MaxValue == byte.MaxValue && rows.RowBytes == Layout.Width)
        {
            Target.WriteRows(rows);
        }
        else if (rows.Plane == 0)
        {
            base.WriteRows(rows);
        }
    }

    protected override void Convert(ReadOnlySpan<byte> row, int plane, int y)
    {
        Array.Clear(_mask);
        foreach (var reader in _readers)
        {
            var marks = reader.Read(row);
            for (int x = 0; x < marks.Length; x++)
            {
                _mask[x] |= marks[x] == 0 ? byte.MinValue : byte.MaxValue;
            }
        }

        Target.WriteRows(RowBatch.Single(_mask, plane, y));
    }
}
