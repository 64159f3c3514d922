using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Netpbm;

/// <summary>PBM, PGM, PPM and PAM, plain or binary: one picture, or several alike in a row. A bitmap becomes 0 and 255.</summary>
internal sealed class NetpbmSource : StreamSource
{
    private readonly NetpbmHeader _header;

    private NetpbmSource(InputStream input, NetpbmHeader header, FrameLayout layout, StreamInfo info, long headerBytes)
        : base(input, layout, info)
    {
        _header = header;
        FrameCount = header.IsPlain ? null : (input.Remaining + headerBytes) / (StoredBytes + headerBytes);
    }

    protected override long StoredBytes => _header switch
    {
        { Kind: 4 } => (_header.Width + 7) / 8 * _header.Height,
        { IsPlain: true } => _header.Width * _header.Height * _header.Channels,
        _ => Layout.FrameBytes,
    };

    public static NetpbmSource Open(InputStream input, SourceSettings settings)
    {
        long start = input.Position;
        var comments = new NetpbmComments();
        var header = NetpbmHeader.Read(input, comments);
        var format = Geometry.Interleaved((int)header.Channels, header.IsBitmap ? byte.MaxValue : (int)header.MaxValue);
        var layout = Geometry.FromHeader(input.Name, header.Width, header.Height, format)
            .WithBayerOrder(input.Name, settings.BayerOrder);
        var info = new StreamInfo
        {
            IsStill = true,
            FrameRate = settings.FrameRate,
            Original = comments,
            Extras = comments.Extras,
        };
        var source = new NetpbmSource(input, header, layout, info, input.Position - start);

        // A header written as text on Windows ends in two characters. Only an exact length makes the second a pixel.
        if (header.EndsInCarriageReturn && input.Remaining != source.StoredBytes && input.PeekByte() == '\n')
        {
            input.ReadByte();
        }

        source.RequireWholeFrame();
        return source;
    }

    protected override bool StartFrame()
    {
        // A header is a promise: with no pixel after it, the picture is cut off.
        if (FrameNumber == 0 && Input.PeekByte() < 0)
        {
            throw CutOff(0);
        }

        return base.StartFrame();
    }

    protected override bool ReadFrameHeader()
    {
        if (FrameNumber == 1)
        {
            return true;
        }

        var comments = (NetpbmComments)Info.Original!;
        comments.Clear();
        if (NetpbmHeader.SkipBlanks(Input, comments) < 0)
        {
            return false;
        }

        if (!NetpbmHeader.StartsWithMagic(Input.Peek(3)))
        {
            Info.LeftOut.Add("what follows its last picture");
            Messages.Warning($"{Name} has something that is no picture after picture {FrameNumber - 1}. That is left out.");
            return false;
        }

        return NetpbmHeader.Read(Input, comments).Shape == _header.Shape
            ? true
            : throw new InputException(
                $"{Name}: picture {FrameNumber} differs from the first in size, kind or maxval. {Advice.SplitNetpbm}.");
    }

    protected override bool ReadPixels(Span<byte> rows) =>
        _header.Kind == 4 ? ReadBits(rows) : _header.IsPlain ? ReadText(rows) : ReadBinary(rows);

    private static byte Ink(int bit) => bit == 0 ? byte.MaxValue : byte.MinValue;

    private bool ReadBinary(Span<byte> rows)
    {
        if (!base.ReadPixels(rows))
        {
            return false;
        }

        int maxValue = Layout.Format.MaxValue;
        if (maxValue <= byte.MaxValue)
        {
            return !rows.ContainsAnyExceptInRange((byte)0, (byte)maxValue) ? true : throw TooBright();
        }

        var samples = MemoryMarshal.Cast<byte, ushort>(rows);
        BinaryPrimitives.ReverseEndianness(samples, samples);
        return !samples.ContainsAnyExceptInRange((ushort)0, (ushort)maxValue) ? true : throw TooBright();
    }

    private bool ReadBits(Span<byte> rows)
    {
        for (int i = 0, bits = 0; i < rows.Length; i++)
        {
            int column = i % Layout.Width % 8;
            if (column == 0 && (bits = Input.ReadByte()) < 0)
            {
                return false;
            }

            rows[i] = Ink(bits & (0x80 >> column));
        }

        return true;
    }

    private bool ReadText(Span<byte> rows)
    {
        for (int i = 0; i < rows.Length; i += Layout.Format.SampleBytes)
        {
            int next = NetpbmHeader.SkipBlanks(Input);
            if (next is < '0' or > '9')
            {
                return next < 0 ? false : throw new InputException($"{Name} has '{(char)next}' where a sample should be.");
            }

            // A plain bitmap needs no space between its digits.
            long value = _header.IsBitmap ? Input.ReadByte() - '0' : NetpbmHeader.ReadNumber(Input);
            if (value > _header.MaxValue)
            {
                throw TooBright();
            }

            rows[i] = _header.IsBitmap ? Ink((int)value) : (byte)value;
            if (Layout.Format.SampleBytes == 2)
            {
                rows[i + 1] = (byte)(value >> 8);
            }
        }

        return true;
    }

    private InputException TooBright() =>
        new($"{Name} has a sample above its maxval of {_header.MaxValue}. The header is wrong, or the file is damaged.");
}
