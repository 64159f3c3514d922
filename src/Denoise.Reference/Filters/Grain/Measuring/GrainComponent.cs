namespace Denoise.Reference;

/// <summary>What the grain filter measures as one channel.</summary>
/// <param name="Measured">The component itself.</param>
/// <param name="Brightness">Where its level is read.</param>
/// <param name="Colors">The samples that it is made of.</param>
/// <param name="IsChroma">Whether it is a colour difference, whose own level says nothing about brightness.</param>
/// <param name="WhiteGain">Its deviation when each sample has white noise of deviation 1.</param>
internal sealed record GrainComponent(
    Plane Measured, Plane Brightness, IReadOnlyList<Plane> Colors, bool IsChroma, double WhiteGain = 1)
{
    public bool IsMosaic => Colors.Count == 4;

    /// <summary>From 0 to 1, how far noise that was white still is. Repairs trim its finest bands.</summary>
    public double Intact { get; init; } = 1;

    /// <summary>The levels from one count to the next, as the first colour shows them.</summary>
    public int CountStep => Sensor.MeasureCountStep(Colors[0], IsMosaic ? 8 : 16);

    /// <summary>A mosaic is one component. RGB is (R + 2G + B)/4, (R − B)/2 and (R − 2G + B)/4.</summary>
    public static GrainComponent[] Of(ReferencePicture picture) =>
    [
        .. Split(picture).Select((component, i) => component.IsMosaic || picture.RepairedShares is not { } shares
            ? component
            : component with { Intact = SpectrumShape.Ramp(shares[picture.Model == ChannelModel.Rgb ? 0 : i], 0.04, 0.01) }),
    ];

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

    private static GrainComponent[] Split(ReferencePicture picture)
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
            : [.. channels.Select(
                (plane, i) => new GrainComponent(plane, plane, [plane], i > 0 && picture.Model == ChannelModel.Yuv))];
    }
}
