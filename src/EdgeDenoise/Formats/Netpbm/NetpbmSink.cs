using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Netpbm;

internal enum NetpbmKind
{
    /// <summary>PGM for grey, PPM for colour, and PAM where there is alpha.</summary>
    Fitting,
    Bitmap,
    Pam,
}

/// <summary>Grey or RGB frames, with or without alpha, as binary Netpbm pictures one after the other.</summary>
internal sealed class NetpbmSink(OutputFile file, FrameLayout layout, NetpbmKind kind, NetpbmComments? comments)
    : StreamSink(file, layout)
{
    private readonly byte[] _header = Encoding.ASCII.GetBytes(Header(layout, kind));
    private readonly byte[] _row = new byte[layout.RowBytes(0)];

    public override void BeginFrame()
    {
        base.BeginFrame();

        // Many a simple reader fails on comments, so they are written only where the original would otherwise be lost.
        const int MagicBytes = 3;
        File.Write(_header.AsSpan(0, MagicBytes));
        if (comments is { Lines.IsEmpty: false } && File.ReplacesInput)
        {
            File.Write(comments.Lines);
        }
        else if (comments is { Lines.IsEmpty: false })
        {
            Messages.WarnOnce("The comments in the header are left out. They are kept only when a file is filtered in place.");
        }

        File.Write(_header.AsSpan(MagicBytes));
    }

    public override void WriteRows(in RowBatch rows)
    {
        if (kind != NetpbmKind.Bitmap && Layout.Format.SampleBytes == 1)
        {
            base.WriteRows(rows);
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            File.Write(kind == NetpbmKind.Bitmap ? ToBits(rows[i]) : ToBigEndian(rows[i]));
        }
    }

    private static string Header(FrameLayout layout, NetpbmKind kind)
    {
        var (width, height, format) = (layout.Width, layout.Height, layout.Format);
        bool gray = format.Model == ColorModel.Gray;
        if (kind == NetpbmKind.Pam || format.HasAlpha)
        {
            return $"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {format.Planes[0].Pattern.Length}\nMAXVAL {format.MaxValue}\n"
                + $"TUPLTYPE {(gray ? "GRAYSCALE" : "RGB")}{(format.HasAlpha ? "_ALPHA" : "")}\nENDHDR\n";
        }

        return kind == NetpbmKind.Bitmap
            ? $"P4\n{width} {height}\n"
            : $"P{(gray ? 5 : 6)}\n{width} {height}\n{format.MaxValue}\n";
    }

    private Span<byte> ToBigEndian(ReadOnlySpan<byte> row)
    {
        var samples = MemoryMarshal.Cast<byte, ushort>(row);
        BinaryPrimitives.ReverseEndianness(samples, MemoryMarshal.Cast<byte, ushort>(_row.AsSpan()));
        return _row;
    }

    // A set bit is black.
    private Span<byte> ToBits(ReadOnlySpan<byte> row)
    {
        var bits = _row.AsSpan(0, (row.Length + 7) / 8);
        bits.Clear();
        for (int x = 0; x < row.Length; x++)
        {
            bits[x / 8] |= (byte)((~row[x] & 0x80) >> (x % 8));
        }

        return bits;
    }
}
