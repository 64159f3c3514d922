namespace Denoise.Reference;

/// <summary>What a picture's channels mean.</summary>
public enum ChannelModel
{
    Gray,

    /// <summary>Y, U and V. The last two may be smaller than the first.</summary>
    Yuv,

    Rgb,

    /// <summary>The four sites of a 2×2 mosaic cell, in reading order.</summary>
    Bayer,
}

/// <summary>The channels of one frame, without alpha.</summary>
public sealed record ReferencePicture(ChannelModel Model, IReadOnlyList<Plane> Channels)
{
    /// <summary>For a mosaic, whether its first site is green, as in GRBG and GBRG.</summary>
    public bool StartsGreen { get; init; }

    /// <summary>After the repairs of <c>auto</c>, the share of each channel's samples that were impulses.</summary>
    internal IReadOnlyList<double>? RepairedShares { get; init; }

    public static ReferencePicture Gray(Plane plane) => new(ChannelModel.Gray, [plane]);

    /// <summary>Splits a mosaic into its four sites. One that is a single sample wide or tall leaves some empty.</summary>
    public static ReferencePicture FromMosaic(Plane mosaic)
    {
        Plane Site(int left, int top) =>
            new Plane((mosaic.Width + 1 - left) / 2, (mosaic.Height + 1 - top) / 2, mosaic.MaxValue)
                .Map((x, y) => mosaic[(2 * x) + left, (2 * y) + top]);

        return new(ChannelModel.Bayer, [Site(0, 0), Site(1, 0), Site(0, 1), Site(1, 1)]);
    }

    /// <summary>The inverse of <see cref="FromMosaic"/>.</summary>
    public Plane ToMosaic() =>
        new Plane(Channels[0].Width + Channels[1].Width, Channels[0].Height + Channels[2].Height, Channels[0].MaxValue)
            .Map((x, y) => Channels[(y % 2 * 2) + (x % 2)][x / 2, y / 2]);

    public ReferencePicture MapChannels(Func<Plane, Plane> map) => this with { Channels = [.. Channels.Select(map)] };
}
