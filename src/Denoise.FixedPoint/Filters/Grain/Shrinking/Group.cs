namespace Denoise.FixedPoint;

/// <summary>
/// The bands of an octave that have one share, as a row of the shares, a row of the pools and an entry of the fitted tables.
/// </summary>
/// <remarks>
/// Slopes and curves are named for the edges that they respond to. The coarsest octave has only the slopes, and only the finest
/// has the band that is a curve both ways: the others hold too little of the noise to be worth their time.
/// </remarks>
internal static class Group
{
    /// <summary>The pool of the diagonal slopes also holds the diagonal curves.</summary>
    public const int VerticalSlopes = 0, HorizontalSlopes = 1, DiagonalSlopes = 2, VerticalCurves = 3, HorizontalCurves = 4;

    /// <summary>
    /// Which way edges lean. A diagonal edge ties its diagonal slopes to its curves, and what breaks the tie is grain.
    /// </summary>
    public const int Tilt = 5;

    /// <summary>These have no pool of their own.</summary>
    public const int DiagonalCurves = 6;

    public const int Slopes = 3, Pools = 6, Shares = 7;
}
