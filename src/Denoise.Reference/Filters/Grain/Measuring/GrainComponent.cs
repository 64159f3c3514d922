namespace Denoise.Reference;

/// <summary>What the grain filter measures as one channel.</summary>
/// <param name="Measured">The component itself.</param>
/// <param name="Brightness">Where its level is read.</param>
/// <param name="Colors">The samples that it is made of.</param>
/// <param name="IsChroma">Whether it is a colour difference, whose own level says nothing about brightness.</param>
/// <param name="WhiteGain">Its deviation when each sample has white noise of deviation 1.</param>
internal sealed record GrainComponent(Plane Measured, Plane Brightness, IReadOnlyList<Plane> Colors, bool IsChroma, double WhiteGain = 1)
{
    public bool IsMosaic => Colors.Count == 4;

    /// <summary>
    /// The levels from one count to the next: the power of two under all but a fiftieth of the steps between neighbours.
    /// </summary>
    public int CountStep
    {
        get
        {
            var plane = Colors[0];
            int width = Measured.Width, rowStep = IsMosaic ? 8 : 16, columnStep = (width / 64) | 1;
            double[] steps =
            [
                .. from y in Enumerable.Range(0, plane.Height).Where(y => y % rowStep == 0)
                   from x in Enumerable.Range(0, Math.Max(width - 1, 0)).Where(x => x % columnStep == 0)
                   let step = Math.Abs(plane[x + 1, y] - plane[x, y])
                   where step > 0
                   orderby step
                   select step,
            ];
            int spareBits = Math.Max((int)Math.Log2(plane.MaxValue) - 7, 0);
            return steps.Length == 0 ? 1 : 1 << Math.Clamp((int)Math.Log2(steps[(int)(0.02 * steps.Length)]), 0, spareBits);
        }
    }

    /// <summary>A mosaic is one component. RGB is (R + 2G + B)/4, (R − B)/2 and (R − 2G + B)/4.</summary>
    public static GrainComponent[] Of(ReferencePicture picture)
    {
        var channels = picture.Channels;
        if (picture.Model == ChannelModel.Rgb)
        {
            var luma = Mix(channels, 0.25, 0.5, 0.25);
            return
            [
                new(luma, luma, channels, IsChroma: false, Math.Sqrt(0.375)),
                new(Mix(channels, 0.5, 0, -0.5), luma, channels, IsChroma: true, Math.Sqrt(0.5)),
                new(Mix(channels, 0.25, -0.5, 0.25), luma, channels, IsChroma: true, Math.Sqrt(0.375)),
            ];
        }

        // One diagonal of a cell less the other has all four sites' noise, and the least detail.
        return picture.Model == ChannelModel.Bayer && channels[3].Samples.Length > 0
            ? [new(Mix(channels, 0.5, -0.5, -0.5, 0.5), Mix(channels, 0.25, 0.25, 0.25, 0.25), channels, IsChroma: false)]
            : [.. channels.Select((plane, i) => new GrainComponent(plane, plane, [plane], i > 0 && picture.Model == ChannelModel.Yuv))];
    }

    /// <summary>The weighted sum of planes, in the shape of the last, which has only a mosaic's whole cells.</summary>
    public static Plane Mix(IReadOnlyList<Plane> planes, params double[] weights) => planes[^1].Map((x, y) =>
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * planes[i][x, y];
        }

        return sum;
    });
}
