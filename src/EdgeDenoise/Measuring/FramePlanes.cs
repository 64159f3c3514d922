using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Measuring;

/// <summary>Stored frames as the planes of doubles that the reference, the noise and the metrics take.</summary>
internal static class FramePlanes
{
    public static FrameChannel[] Channels(this Frame frame) => FrameChannels.Split(frame.Layout, frame.Bytes);

    public static bool IsAlpha(this FrameChannel channel) => channel.Name == PlaneFormat.Alpha;

    public static Plane ToPlane(this FrameChannel channel, int maxValue) =>
        new Plane(channel.Width, channel.Height, maxValue).Map((x, y) => channel.Samples[(y * channel.Width) + x]);

    /// <summary>The frame as filters see it: without alpha, and a mosaic as its four sites.</summary>
    public static ReferencePicture ToPicture(this Frame frame)
    {
        var format = frame.Layout.Format;
        Plane[] planes =
            [.. frame.Channels().Where(channel => !channel.IsAlpha()).Select(channel => channel.ToPlane(format.MaxValue))];
        return format.Model switch
        {
            ColorModel.Bayer => ReferencePicture.FromMosaic(planes[0]) with { StartsGreen = format.BayerOrder![0] == 'G' },
            ColorModel.Rgb => new(ChannelModel.Rgb, planes),
            ColorModel.Yuv => new(ChannelModel.Yuv, planes),
            _ => new(ChannelModel.Gray, planes),
        };
    }

    /// <summary>
    /// A frame with each channel but alpha replaced by <paramref name="map"/>(plane, its index). One plane is held at a time.
    /// </summary>
    public static Frame MapPlanes(this Frame frame, Func<Plane, int, Plane> map)
    {
        var channels = frame.Channels();
        foreach (var (index, channel) in channels.Index().Where(entry => !entry.Item.IsAlpha()))
        {
            double[] samples = map(channel.ToPlane(frame.Layout.Format.MaxValue), index).Samples;
            for (int i = 0; i < samples.Length; i++)
            {
                channel.Samples[i] = (ushort)samples[i];
            }
        }

        return new Frame(frame.Layout, FrameChannels.Merge(frame.Layout, channels));
    }

    /// <summary>A new frame whose channels are what <paramref name="paint"/> makes of black ones.</summary>
    public static Frame Paint(PixelFormat format, int width, int height, Func<Plane, int, Plane> paint) =>
        new Frame(new FrameLayout(width, height, format)).MapPlanes(paint);

    public static Frame Corrupted(this Frame frame, NoiseChain noise, long seed, long frameNumber = 0) =>
        frame.MapPlanes((plane, channel) => noise.Apply(plane, seed, channel, frameNumber));

    /// <summary>A part of a frame. It starts on a multiple of 4, where chroma, mosaics and packed samples all line up.</summary>
    public static Frame Crop(this Frame frame, int left, int top, int width, int height)
    {
        var format = frame.Layout.Format;
        var part = new Frame(new FrameLayout(width, height, format));
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            int firstRow = (top & ~3) >> format.Planes[plane].RowShift;
            for (int y = 0; y < part.Layout.PlaneHeight(plane); y++)
            {
                frame.Row(plane, firstRow + y).Slice(format.RowBytes(plane, left & ~3), part.Layout.RowBytes(plane))
                    .CopyTo(part.Row(plane, y));
            }
        }

        return part;
    }
}
