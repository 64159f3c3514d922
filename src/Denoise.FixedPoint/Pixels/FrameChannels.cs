using System.Runtime.InteropServices;

namespace Denoise.FixedPoint;

/// <summary>One whole channel of a frame, in native levels. Its name is Y, U, V, R, G, B, A, or M for a mosaic.</summary>
internal sealed record FrameChannel(char Name, int Width, int Height, ushort[] Samples);

/// <summary>Whole frames as separate channels, for tools that measure or make pictures. Filtering never needs them.</summary>
internal static unsafe class FrameChannels
{
    /// <summary>Black channels in the order Y U V A or R G B A. A mosaic is one channel.</summary>
    public static FrameChannel[] Blank(FrameLayout layout)
    {
        if (layout.Format.Model == ColorModel.Bayer)
        {
            return [Channel('M', layout.Width, layout.Height)];
        }

        return
        [
            .. layout.Format.Planes.SelectMany((plane, index) =>
                plane.Channels.Select(name => Channel(name, plane.ChannelWidth(name, layout.Width), layout.PlaneHeight(index)))),
        ];

        static FrameChannel Channel(char name, int width, int height) => new(name, width, height, new ushort[width * height]);
    }

    public static FrameChannel[] Split(FrameLayout layout, ReadOnlySpan<byte> frame)
    {
        var channels = Blank(layout);
        fixed (byte* start = frame[..checked((int)layout.FrameBytes)])
        {
            Convert(layout, start, channels, split: true);
        }

        return channels;
    }

    public static byte[] Merge(FrameLayout layout, IReadOnlyList<FrameChannel> channels)
    {
        byte[] frame = new byte[layout.FrameBytes];
        fixed (byte* start = frame)
        {
            Convert(layout, start, channels, split: false);
        }

        return frame;
    }

    private static void Convert(FrameLayout layout, byte* frame, IReadOnlyList<FrameChannel> channels, bool split)
    {
        var format = layout.Format;
        if (format.Model == ColorModel.Bayer)
        {
            format = new PixelFormat(format.Name, ColorModel.Gray, format.BitDepth, [new("Y")], format.IsCsi2Packed);
        }

        var memory = new WorkingMemory();
        for (int plane = 0, first = 0; plane < format.PlaneCount; first += format.Planes[plane++].Channels.Length)
        {
            var codec = new RowCodec(format, plane, layout.Width, memory);
            byte* separated = memory.Allocate<byte>(codec.SeparatedBytes);
            var rows = new Rows(frame + layout.PlaneOffset(plane), layout.PlaneStride(plane));
            for (int y = 0; y < layout.PlaneHeight(plane); y++)
            {
                if (split)
                {
                    codec.Unpack(rows[y], separated);
                }

                for (int i = 0; i < format.Planes[plane].Channels.Length; i++)
                {
                    var channel = channels[first + i];
                    var run = new Span<byte>(separated + (i * codec.ChannelPitch), channel.Width * format.SampleBytes);
                    Exchange(run, channel.Samples.AsSpan(y * channel.Width, channel.Width), split);
                }

                if (!split)
                {
                    codec.Pack(separated, rows[y]);
                }
            }
        }

        GC.KeepAlive(memory);
    }

    private static void Exchange(Span<byte> run, Span<ushort> samples, bool toSamples)
    {
        if (run.Length > samples.Length)
        {
            var bytes = MemoryMarshal.AsBytes(samples);
            (toSamples ? run : bytes).CopyTo(toSamples ? bytes : run);
            return;
        }

        for (int x = 0; x < samples.Length; x++)
        {
            if (toSamples)
            {
                samples[x] = run[x];
            }
            else
            {
                run[x] = (byte)samples[x];
            }
        }
    }
}
