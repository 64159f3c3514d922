namespace Denoise.Reference;

/// <summary>The <c>defects</c> filter: each listed sample becomes the median of the nearest sound ones.</summary>
public static class DefectsReference
{
    /// <summary>
    /// Repairs the pixels at these frame positions. Subsampled chroma, which they share with sound pixels, stays.
    /// </summary>
    public static ReferencePicture Apply(ReferencePicture picture, IReadOnlyCollection<(int X, int Y)> defects)
    {
        Plane first = picture.Channels[0];
        return picture with
        {
            Channels =
            [
                .. picture.Channels.Select((plane, site) =>
                    picture.Model == ChannelModel.Bayer
                        ? Apply(plane, [.. defects.Where(at => (at.Y % 2 * 2) + (at.X % 2) == site)
                            .Select(at => (at.X / 2, at.Y / 2))])
                        : plane.Samples.Length == first.Samples.Length ? Apply(plane, [.. defects]) : plane),
            ],
        };
    }

    private static Plane Apply(Plane plane, HashSet<(int X, int Y)> defects) => plane.Map((x, y) =>
    {
        if (!defects.Contains((x, y)))
        {
            return plane[x, y];
        }

        double[] Sound(int radius, bool corners) =>
        [
            .. from v in Enumerable.Range(y - radius, (2 * radius) + 1)
               from u in Enumerable.Range(x - radius, (2 * radius) + 1)
               where u >= 0 && u < plane.Width && v >= 0 && v < plane.Height && !defects.Contains((u, v))
               where corners || u == x || v == y
               select plane[u, v],
        ];

        double[]? nearest = Sound(1, corners: false) is { Length: >= 2 } beside
            ? beside
            : Enumerable.Range(1, Math.Max(plane.Width, plane.Height))
                .Select(radius => Sound(radius, corners: true)).FirstOrDefault(sound => sound.Length > 0);
        return nearest is null ? plane[x, y] : Math.Ceiling(nearest.Median());
    });
}
