using System.Buffers.Binary;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Ser;

/// <summary>The 178 bytes that start a SER file. Its names and dates are carried along unread.</summary>
internal sealed class SerHeader(byte[] bytes)
{
    public const int Length = 178, FrameCountOffset = 38;

    private const int ColorOffset = 18, ByteOrderOffset = 22, WidthOffset = 26, HeightOffset = 30, DepthOffset = 34;
    private const int Mono = 0, FirstMosaic = 8, FirstCmyMosaic = 16, Rgb = 100, Bgr = 101;

    private static readonly string[] Orders = ["RGGB", "GRBG", "GBRG", "BGGR"];

    public static ReadOnlySpan<byte> Signature => "LUCAM-RECORDER"u8;

    public ReadOnlySpan<byte> Bytes => bytes;

    /// <summary>The specification says the opposite, but Siril, SER Player and the capture programs all mean this.</summary>
    public bool IsBigEndian => Number(ByteOrderOffset) != 0;

    public long Depth => Number(DepthOffset);

    /// <summary>0 where the recorder crashed, or wrote to a pipe.</summary>
    public long FrameCount => Number(FrameCountOffset);

    /// <summary>A header for frames that come from another format.</summary>
    public static SerHeader For(FrameLayout layout, string? bayerOrder)
    {
        var format = layout.Format;
        byte[] bytes = new byte[Length];
        Signature.CopyTo(bytes);
        Put(ColorOffset, bayerOrder is not null && format.Model == ColorModel.Gray
            ? FirstMosaic + Array.IndexOf(Orders, bayerOrder)
            : format.Model == ColorModel.Gray ? Mono
            : format.Name.StartsWith('b') ? Bgr : Rgb);
        Put(WidthOffset, layout.Width);
        Put(HeightOffset, layout.Height);
        Put(DepthOffset, format.SampleBytes == 1 ? 8 : Math.Max(9, int.Log2(format.MaxValue) + 1));
        return new SerHeader(bytes);

        void Put(int offset, int value) => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), value);
    }

    /// <param name="bayerOrder">What the user says, which overrules the header.</param>
    /// <exception cref="InputException">The header is not valid.</exception>
    public FrameLayout Layout(string name, int maxValue, string? bayerOrder)
    {
        long color = Number(ColorOffset);

        // In a mosaic of cyan, magenta and two yellows, the yellows lie where the greens would.
        string? order = color switch
        {
            Mono or Rgb or Bgr => null,
            >= FirstMosaic and < FirstMosaic + 4 => Orders[color - FirstMosaic],
            >= FirstCmyMosaic and < FirstCmyMosaic + 4 => Orders[color - FirstCmyMosaic],
            _ => throw new InputException($"{name} has a bad SER header: its colour code {color} is not mono, a mosaic or RGB."),
        };
        var format = color == Bgr
            ? PixelFormat.Parse(maxValue > byte.MaxValue ? "bgr48le" : "bgr24").WithMaxValue(maxValue)
            : Geometry.Interleaved(color == Rgb ? 3 : 1, maxValue);
        return Geometry.FromHeader(name, Number(WidthOffset), Number(HeightOffset), format)
            .WithBayerOrder(name, bayerOrder ?? order);
    }

    private long Number(int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(offset));
}
