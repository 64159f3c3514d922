namespace Denoise.FixedPoint;

internal static class WholeChannel
{
    /// <summary>The samples of a channel over all strips, in one field of interlaced video or else in the frame.</summary>
    public static (int Width, int Height) WholeSize(this Channel channel, int field)
    {
        var (strip, layout) = (channel.Strip, channel.Strip.Layout);
        int height = layout.PlaneHeight(strip.Plane);
        height = layout.Interlaced ? (height + 1 - field) / 2 : height;
        height = strip.Format.Model == ColorModel.Bayer ? (height + 1 - channel.RowParity) / 2 : height;
        return (strip.Stored.ChannelWidth(channel.Name, layout.Width), height);
    }
}
