using System.Diagnostics;
using System.Runtime.CompilerServices;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>A buffer that the driver has filled. It is ours until it is queued again.</summary>
internal struct FilledBuffer
{
    public int Index;
    public uint Sequence;
    public bool HasError;

    /// <summary>When it was captured, on the clock of <see cref="Stopwatch"/>, where the driver says.</summary>
    public TimeSpan? Time;

    /// <summary>For each memory plane: where its picture starts, and how many bytes follow.</summary>
    public InlineArray8<(nint Start, long Bytes)> Planes;
}

/// <summary>The driver's ring of mapped buffers. Single-planar ones are shown as having one plane.</summary>
internal sealed unsafe class V4l2Buffers
{
    // One being filtered, one being filled, and two that ride out a hiccup.
    private const int Wanted = 4;

    private readonly V4l2Device _device;
    private readonly (nint Start, uint Length)[,] _maps;
    private readonly int _planeCount;

    /// <summary>Maps and queues the buffers, and starts the stream.</summary>
    public V4l2Buffers(V4l2Device device, int planeCount)
    {
        (_device, _planeCount) = (device, planeCount);
        var request = new V4l2BufferRequest { Count = Wanted, Type = device.BufferType, Memory = V4l2Buffer.MappedMemory };
        device.Ask(V4l2Request.RequestBuffers, ref request, "allocate buffers");
        Count = (int)request.Count;
        _maps = new (nint, uint)[Count, planeCount];
        var planes = stackalloc V4l2Plane[planeCount];
        for (int index = 0; index < Count; index++)
        {
            var buffer = Describe(index, planes);
            device.Ask(V4l2Request.QueryBuffer, ref buffer, "describe a buffer");
            for (int plane = 0; plane < planeCount; plane++)
            {
                var memory = PlaneOf(buffer, plane);
                _maps[index, plane] = ((nint)device.File.Map(memory.MapOffset, memory.Length), memory.Length);
            }

            Queue(index);
        }

        var type = device.BufferType;
        device.Ask(V4l2Request.StreamOn, ref type, "start streaming");
    }

    public int Count { get; }

    public void Queue(int index)
    {
        var planes = stackalloc V4l2Plane[_planeCount];
        var buffer = Describe(index, planes);
        _device.Ask(V4l2Request.QueueBuffer, ref buffer, "take a buffer back");
    }

    /// <summary>Takes the oldest filled buffer, without waiting for one.</summary>
    public bool TryTake(out FilledBuffer filled)
    {
        filled = default;
        var planes = stackalloc V4l2Plane[_planeCount];
        var buffer = Describe(0, planes);
        if (_device.TryAsk(V4l2Request.DequeueBuffer, ref buffer) is not 0 and int error)
        {
            return error == DeviceFile.TryAgain ? false : throw _device.Failure("deliver a frame", error);
        }

        (filled.Index, filled.Sequence) = ((int)buffer.Index, buffer.Sequence);
        filled.HasError = (buffer.Flags & V4l2Buffer.ErrorFlag) != 0;
        if ((buffer.Flags & V4l2Buffer.MonotonicTimeFlag) != 0)
        {
            filled.Time = TimeSpan.FromSeconds(buffer.Seconds, microseconds: buffer.Microseconds);
        }

        for (int plane = 0; plane < _planeCount; plane++)
        {
            var memory = PlaneOf(buffer, plane);
            var (start, length) = _maps[filled.Index, plane];
            long used = Math.Min(memory.BytesUsed, length);
            filled.Planes[plane] = (start + (nint)memory.DataOffset, used - memory.DataOffset);
        }

        return true;
    }

    private V4l2Buffer Describe(int index, V4l2Plane* planes) => new()
    {
        Index = (uint)index,
        Type = _device.BufferType,
        Memory = V4l2Buffer.MappedMemory,
        Planes = _device.IsMultiPlanar ? planes : null,
        Length = _device.IsMultiPlanar ? (uint)_planeCount : 0,
    };

    private V4l2Plane PlaneOf(in V4l2Buffer buffer, int plane) => _device.IsMultiPlanar
        ? buffer.Planes[plane]
        : new() { BytesUsed = buffer.BytesUsed, Length = buffer.Length, MapOffset = buffer.MapOffset };
}
