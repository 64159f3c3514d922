using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Ser;

/// <summary>The frames of a SER file or pipe, streamed by rows.</summary>
internal sealed class SerSource : StreamSource
{
    private const int TimestampBytes = 8;

    private readonly SerHeader _header;
    private readonly long _start;

    private SerSource(InputStream input, SerHeader header, FrameLayout layout, StreamInfo info)
        : base(input, layout, info)
    {
        (_header, _start) = (header, input.Position);
        FrameCount = header.FrameCount > 0 ? header.FrameCount : input.Remaining / layout.FrameBytes;
    }

    /// <summary>The current frame, counted from 0.</summary>
    public long FrameIndex => FrameNumber - 1;

    public static SerSource Open(InputStream input, SourceSettings settings)
    {
        byte[] bytes = new byte[SerHeader.Length];
        if (input.Read(bytes) < bytes.Length)
        {
            throw new InputException($"{input.Name} is cut off in its SER header.");
        }

        var header = new SerHeader(bytes);
        if (header.Depth is < 1 or > 16)
        {
            throw new InputException($"{input.Name} has a bad SER header: its depth is {header.Depth} bits, not 1 to 16.");
        }

        var layout = header.Layout(input.Name, White(input, header), settings.BayerOrder);
        var original = new SerOriginal(header);
        var info = new StreamInfo
        {
            IsSensorData = true,
            FrameRate = settings.FrameRate ?? RateOfTimestamps(input, header.FrameCount, layout.FrameBytes),
            Original = original,
            Extras = [new("the SER header's names and dates, and the frames' timestamps", "ser")],
        };
        var source = new SerSource(input, header, layout, info);
        source.RequireWholeFrame();
        return original.Source = source;
    }

    /// <summary>Gives the timestamps of some frames. With all the frames, it gives whatever else follows them too.</summary>
    /// <remarks>A pipe is read on to its end for them, and gives them once.</remarks>
    public void CopyTimestamps(long first, long count, Action<ReadOnlySpan<byte>> write)
    {
        if (_header.FrameCount == 0 || (Input.File is null && first > 0))
        {
            return;
        }

        long start = _start + (_header.FrameCount * Layout.FrameBytes) + (first * TimestampBytes);
        long end = count == _header.FrameCount ? long.MaxValue : start + (count * TimestampBytes);
        long resume = Input.Position;
        if (Input.File is not null)
        {
            Input.Seek(Math.Min(start, resume + Input.Remaining!.Value));
        }

        Span<byte> block = stackalloc byte[4096];
        for (int got = 1; got > 0 && Input.Position < end;)
        {
            bool wanted = Input.Position >= start;
            got = Input.Read(block[..(int)Math.Min(block.Length, (wanted ? end : start) - Input.Position)]);
            write(block[..(wanted ? got : 0)]);
        }

        if (Input.File is not null)
        {
            Input.Seek(resume);
        }
    }

    protected override bool StartFrame()
    {
        if (_header.FrameCount > 0 && FrameNumber == _header.FrameCount)
        {
            return false;
        }

        if (base.StartFrame())
        {
            return true;
        }

        return _header.FrameCount == 0 || Input.WasStopped() ? false : throw CutOff(0);
    }

    protected override bool ReadFrameHeader() => true;

    protected override bool ReadPixels(Span<byte> rows)
    {
        bool whole = base.ReadPixels(rows);
        if (whole && _header.Depth > 8)
        {
            var samples = MemoryMarshal.Cast<byte, ushort>(rows);
            if (_header.IsBigEndian)
            {
                BinaryPrimitives.ReverseEndianness(samples, samples);
            }

            if (samples.ContainsAnyExceptInRange((ushort)0, (ushort)Layout.Format.MaxValue))
            {
                throw new InputException(
                    $"{Name}: frame {FrameNumber} has a sample too large for the {_header.Depth} bits that the header states. "
                    + "The header's depth or byte order is wrong, or the file is damaged.");
            }
        }

        return whole;
    }

    // Some recorders state the sensor's depth and yet shift its counts to the top of 16 bits, which leaves the low bits blank.
    private static int White(InputStream input, SerHeader header)
    {
        const int Inspected = 4096;
        int white = (1 << (int)Math.Max(header.Depth, 8)) - 1, used = 0;
        foreach (ushort sample in MemoryMarshal.Cast<byte, ushort>(header.Depth is > 8 and < 16 ? input.Peek(Inspected) : []))
        {
            used |= header.IsBigEndian ? BinaryPrimitives.ReverseEndianness(sample) : sample;
        }

        long frameBytes = header.Layout(input.Name, white, bayerOrder: null).FrameBytes;
        bool seesOnlyFrames = header.FrameCount == 0 || frameBytes * header.FrameCount >= Inspected;
        bool shifted = (seesOnlyFrames && used > white) || (used & (ushort.MaxValue >> (int)header.Depth)) == 0;
        return header.Depth is > 8 and < 16 && shifted ? ushort.MaxValue : white;
    }

    private static Ratio? RateOfTimestamps(InputStream input, long frames, long frameBytes)
    {
        if (frames < 2 || !(input.Remaining / (frameBytes + TimestampBytes) >= frames))
        {
            return null;
        }

        long start = input.Position;
        double ticks = Timestamp(frames - 1) - Timestamp(0);
        input.Seek(start);
        double rate = (frames - 1) * TimeSpan.TicksPerSecond / ticks;
        return ticks > 0 ? Ratio.TryParse(rate.ToString(rate < 1 ? "F6" : "F3", provider: null)) : null;

        long Timestamp(long frame)
        {
            input.Seek(start + (frames * frameBytes) + (frame * TimestampBytes));
            return BinaryPrimitives.ReadInt64LittleEndian(input.Peek(TimestampBytes));
        }
    }
}

/// <summary>What a SER writer takes from a SER input.</summary>
internal sealed class SerOriginal(SerHeader header)
{
    public SerHeader Header => header;

    public SerSource? Source { get; set; }
}
