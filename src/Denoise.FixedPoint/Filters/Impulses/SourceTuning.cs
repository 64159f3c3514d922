namespace Denoise.FixedPoint;

/// <summary>
/// The thresholds by which <c>impulse</c> and <c>hot-pixels</c> both know a star or print. Shares are in Q4 of the pixel's
/// excess over its background, and deviations are those of the <see cref="LocalNoise{T, V}"/>.
/// </summary>
/// <remarks>
/// The sharpest star that they provide for is a Gaussian of σ 0.45 pixels, or 0.6 in a mosaic whose other colours see half
/// as much of it. Centred on a pixel, it gives the four adjacent ones 0.085 of its peak each.
/// </remarks>
internal static class SourceTuning
{
    /// <summary>One adjacent pixel counts for no more than this, so that a second defect alone makes no halo.</summary>
    public const int MostRiseQ4 = 4;

    /// <summary>It counts against the halo by no more than this, so that a dead pixel does not cancel one.</summary>
    public const int MostFallQ4 = 2;

    /// <summary>The sharpest star's halo has 0.35 of its peak, with corners counted by half.</summary>
    public const int LeastHaloQ4 = 5;

    /// <summary>Noise gives a defect a halo of about two deviations. A halo must pass this many, or the next share.</summary>
    public const int SureHaloDeviations = 5;

    /// <summary>Halfway from no halo to that of a star of σ 0.6, which is where a faint pixel is as likely either.</summary>
    public const int FaintHaloQ4 = 8;

    /// <summary>No star is dark, so a dark speck needs this much of the halo that a bright one does.</summary>
    public const int DarkHaloQ4 = 24;

    /// <summary>Optics spread light along both axes, by 0.17 or more. A pair of defects lies along one.</summary>
    public const int LeastAxisQ4 = 2;

    /// <summary>What noise may take from the two pixels of an axis, and the most that one pixel may take from its sum.</summary>
    public const int AxisDeviations = 2;

    /// <summary>
    /// A Gaussian's corners hold the product of its axes, which is at least the lesser axis less this share. Three defects in
    /// an L have no corner.
    /// </summary>
    public const int CornerlessAxisQ4 = 4;

    /// <summary>Blue corners round a red pixel show a quarter of that product, as green sees twice as much as either.</summary>
    public const int CornerGainQ4 = 4;

    /// <summary>What noise may take from the four corners.</summary>
    public const int CornerDeviations = 4;

    /// <summary>The raised pixels that those rules imply: one along each axis, and a corner.</summary>
    public const int RaisedByShape = 3;

    /// <summary>An adjacent pixel counts as wholly raised from this share, or from the next number of deviations.</summary>
    public const int RaisedQ4 = 1, RaisedDeviations = 2;

    /// <summary>A centre this many deviations bright has a halo of which the faint side shows too.</summary>
    public const int BrightDeviations = 64;

    /// <summary>Of the 16 pixels in a ring, so many may be dead.</summary>
    public const int MostDeadInRing = 1;

    /// <summary>More pixels that touch are a line or a shape. At 5% faults, 97% are in fewer.</summary>
    public const int LargestCluster = 3;

    /// <summary>
    /// Two in three of a letter's pixels touch two others, and of faults at a density of 10% one in five does. Letters among
    /// faults lie between.
    /// </summary>
    public const int LeastStrokeShareQ4 = 6;

    /// <summary>A share of few pixels varies more by chance, so this many stroke pixels are not counted toward it.</summary>
    public const int ChanceStrokePixels = 2;

    /// <summary>Among those, the smallest letter has this many left and top edges. A star with no area has 10 at most.</summary>
    public const int FewestStrokeEdges = 11;

    /// <summary>The smallest letters are this tall. A star with no solid 3×3 middle is not.</summary>
    public const int LeastLetterRows = 5;

    /// <summary>Of the 17 rows round a dot, this many pass above or below the letters, or between two lines of them.</summary>
    public const int FewestBlankRows = 3;

    /// <summary>A comma ends this many rows under the nearest stroke, and the dot of an i begins this many over it.</summary>
    public const int MostRowsUnderStroke = 2, MostRowsOverStroke = 4;

    /// <summary>A dot belongs to a word, so in print small enough to need guarding it is this near to a letter.</summary>
    public const int MostColumnsToStroke = 7;

    /// <summary>Smoothing dims a dot more than a stroke, so this many pixels have this share of the dot's contrast.</summary>
    public const int FewestFullyInked = 6, FullInkQ4 = 13;

    /// <summary>They are this share of the strokes, which is several times the density of any hot pixels among letters.</summary>
    public const int LeastFullShareQ4 = 4;

    /// <summary>Letters in one ink have few pixels past half of its contrast but their own. A highlight has many more.</summary>
    public const int MostHalfInkedPerInked = 2;

    /// <summary>A square of ink with this side is an area. Letters that thick have dots too large to pass for faults.</summary>
    public const int AreaSide = 4;

    /// <summary>Text is drawn to be read, so its contrast is this many times what noise and texture move the paper by.</summary>
    public const int ContrastPerPaperSlack = 4;

    /// <summary>Of the 544 pixels round a dot, a line of text leaves at least five in eight as paper.</summary>
    public const int LeastPaper = 340;

    /// <summary>And only 2%, which may be dead pixels or noise, lie on the other side of the paper from the ink.</summary>
    public const int MostBeyondPaper = 12;
}
