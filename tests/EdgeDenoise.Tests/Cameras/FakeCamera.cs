using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Tests.Cameras;

/// <summary>
/// A driver that does what the kernel's vivid cannot be made to do: deliver short frames, sit behind a data offset, or be a
/// Pi's receiver or a USB camera with MJPEG. It has one mode, 8×4 at a stride of 16, in one piece of memory.
/// </summary>
internal sealed unsafe class FakeCamera(params string[] formats) : IDeviceFile
{
    public const int Width = 8, Height = 4, Stride = 16, BufferBytes = 1024;

    private const int InvalidArgument = 22;

    private readonly byte[] _memory = GC.AllocateArray<byte>(4 * BufferBytes, pinned: true);
    private readonly Queue<uint> _queued = new(4);
    private uint _sequence;

    public string Driver { get; init; } = "uvcvideo";

    public V4l2Abilities Abilities { get; init; } = V4l2Abilities.Capture | V4l2Abilities.Streaming;

    public V4l2Format Mode { get; set; } =
        new() { Width = Width, Height = Height, FourCc = V4l2Formats.FourCc(formats[0]), Stride = Stride };

    /// <summary>Whether it keeps its format whatever it is asked for.</summary>
    public bool IsStubborn { get; init; }

    /// <summary>The frames a second that each format reaches.</summary>
    public Dictionary<string, uint> Rates { get; } = [];

    public Queue<Shot> Shots { get; } = new(1000);

    public int FormatsSet { get; private set; }

    public bool IsClosed { get; private set; }

    public FrameSource Open(SourceSettings? settings = null, CancellationToken stop = default) =>
        V4l2Source.Open(new V4l2Device("/dev/video7", this), settings ?? new() { Timeout = TimeSpan.FromSeconds(0.2) }, stop);

    public int Control(uint request, void* argument)
    {
        switch ((V4l2Request)request)
        {
            case V4l2Request.QueryCapabilities:
                Encoding.ASCII.GetBytes(Driver, ((V4l2Capability*)argument)->Driver);
                Encoding.ASCII.GetBytes("Fake\e[2J", ((V4l2Capability*)argument)->Card);
                ((V4l2Capability*)argument)->NodeAbilities = Abilities;
                return 0;
            case V4l2Request.ListFormats when ((V4l2FormatEntry*)argument)->Index < formats.Length:
                ((V4l2FormatEntry*)argument)->FourCc = V4l2Formats.FourCc(formats[((V4l2FormatEntry*)argument)->Index]);
                return 0;
            case V4l2Request.ListSizes when ((V4l2SizeEntry*)argument)->Index == 0 && Rates.Count > 0:
                var size = (V4l2SizeEntry*)argument;
                (size->Kind, size->Width, size->Height) = (V4l2SizeEntry.Discrete, Width, Height);
                return 0;
            case V4l2Request.ListIntervals when ((V4l2IntervalEntry*)argument)->Index == 0:
                var interval = (V4l2IntervalEntry*)argument;
                interval->Seconds = 1;
                return Rates.TryGetValue(V4l2Formats.Code(interval->FourCc), out interval->Frames) ? 0 : InvalidArgument;
            case V4l2Request.SetFormat:
                FormatsSet++;
                Mode = IsStubborn ? Mode : Mode with { FourCc = ((V4l2Format*)argument)->FourCc };
                goto case V4l2Request.GetFormat;
            case V4l2Request.GetFormat:
                *(V4l2Format*)argument = Mode with { Type = ((V4l2Format*)argument)->Type };
                return 0;
            case V4l2Request.QueryBuffer:
                Describe((V4l2Buffer*)argument, used: 0, dataOffset: 0);
                return 0;
            case V4l2Request.QueueBuffer:
                _queued.Enqueue(((V4l2Buffer*)argument)->Index);
                return 0;
            case V4l2Request.DequeueBuffer:
                return Shots.Count > 0 && _queued.Count > 0
                    ? Deliver((V4l2Buffer*)argument, Shots.Dequeue())
                    : DeviceFile.TryAgain;
            default:
                return (V4l2Request)request is V4l2Request.RequestBuffers or V4l2Request.StreamOn ? 0 : InvalidArgument;
        }
    }

    public byte* Map(uint offset, uint length) => (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(_memory, (int)offset);

    public bool WaitForInput(int milliseconds)
    {
        Thread.Sleep(1);
        return Shots.Count > 0;
    }

    public void Dispose() => IsClosed = true;

    private static void Describe(V4l2Buffer* buffer, uint used, uint dataOffset)
    {
        uint offset = buffer->Index * BufferBytes;
        if (buffer->Type == V4l2BufferType.MultiPlanarCapture)
        {
            *buffer->Planes = new() { BytesUsed = used, Length = BufferBytes, MapOffset = offset, DataOffset = dataOffset };
            return;
        }

        (buffer->BytesUsed, buffer->Length, buffer->MapOffset) = (used, BufferBytes, offset);
    }

    private int Deliver(V4l2Buffer* buffer, Shot shot)
    {
        buffer->Index = _queued.Dequeue();
        var memory = _memory.AsSpan((int)buffer->Index * BufferBytes, BufferBytes);
        memory.Fill(byte.MaxValue);
        for (int y = 0; y < Height; y++)
        {
            memory.Slice(shot.DataOffset + (y * Stride), Width).Fill(shot.Level);
        }

        shot.Jpeg.CopyTo(memory);
        var time = Stopwatch.GetElapsedTime(0) + (shot.IsOld ? TimeSpan.FromSeconds(-1) : TimeSpan.FromMinutes(1));
        (buffer->Seconds, buffer->Microseconds) = Math.DivRem((long)time.TotalMicroseconds, 1_000_000);
        buffer->Sequence = _sequence = shot.Sequence ?? _sequence + 1;
        buffer->Flags = V4l2Buffer.MonotonicTimeFlag | (shot.HasError ? V4l2Buffer.ErrorFlag : 0);
        Describe(buffer, (uint)(shot.DataOffset + (shot.Jpeg?.Length ?? shot.Bytes)), (uint)shot.DataOffset);
        return shot.Errno;
    }

    /// <summary>A frame of one grey level with white in its padding, or else a JPEG.</summary>
    internal sealed record Shot(
        byte Level,
        int Bytes = Stride * Height,
        bool HasError = false,
        uint? Sequence = null,
        bool IsOld = false,
        int DataOffset = 0,
        int Errno = 0,
        byte[]? Jpeg = null);
}
