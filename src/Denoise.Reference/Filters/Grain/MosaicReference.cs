namespace Denoise.Reference;

/// <summary>
/// Shrinks a mosaic as a whole. It is a grey picture plus two kinds of chroma that alternate from site to site. The chroma is
/// cleaned at half size and taken out, and the grain of what is left is the mosaic's.
/// </summary>
internal static class MosaicReference
{
    /// <param name="picture">The four sites.</param>
    /// <param name="plan">Their noise.</param>
    /// <param name="gainAt">By column of cells and row of the mosaic, what a temporal mean has divided the noise by.</param>
    /// <param name="tuning">The fitted constants.</param>
    public static ReferencePicture Shrink(
        ReferencePicture picture, GrainPlan plan, Func<int, int, double>? gainAt, GrainTuning tuning)
    {
        Plane mosaic = picture.ToMosaic(), padded = mosaic.Mirrored(1), cells = picture.Channels[0];
        Plane AtCells(Tap down, Tap along)
        {
            var band = new Band(down, along).Analyse(padded, 1, 1);
            return cells.Map((x, y) => band[(2 * x) + 1, (2 * y) + 1]);
        }

        // Red and blue alternate along the rows and down the columns, with the same sign unless the first site is green.
        int turn = picture.StartsGreen ? -1 : 1;
        var ofCells = plan.Sensitivity(AtCells(Tap.Low, Tap.Low), gainAt is null ? null : (x, y) => gainAt(x, 2 * y));
        double scale = tuning.MosaicChromaBoost * Band.Curves.NoiseGain(0);
        var chessboard = plan.Shrink(AtCells(Tap.Curve, Tap.Curve), ofCells, tuning, scale);
        var lattice = plan.Shrink(
            GrainComponent.Mix([AtCells(Tap.Low, Tap.Curve), AtCells(Tap.Curve, Tap.Low)], 1, turn), ofCells, tuning,
            scale * Math.Sqrt(2));
        var luma = mosaic.Map((x, y) =>
        {
            int along = 1 - (x % 2 * 2), down = 1 - (y % 2 * 2);
            return mosaic[x, y] - (along * down * Between(chessboard, x, y))
                - ((along + (turn * down)) / 2 * Between(lattice, x, y));
        });

        var sensitivity = plan.Sensitivity(luma.Smoothed(), gainAt is null ? null : (x, y) => gainAt(x / 2, y), cell: 2);
        var clean = GrainComponent.Mix([mosaic, luma, plan.Shrink(luma, sensitivity, tuning)], 1, -1, 1);
        return picture with { Channels = ReferencePicture.FromMosaic(plan.Unclip(clean, mosaic)).Channels };
    }

    private static double Between(Plane chroma, int x, int y)
    {
        int right = Mirror.Reflect((x + 1) / 2, chroma.Width), below = Mirror.Reflect((y + 1) / 2, chroma.Height);
        return (chroma[x / 2, y / 2] + chroma[right, y / 2] + chroma[x / 2, below] + chroma[right, below]) / 4;
    }
}
