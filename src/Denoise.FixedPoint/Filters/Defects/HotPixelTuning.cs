namespace Denoise.FixedPoint;

/// <summary>
/// The thresholds of <c>hot-pixels</c>. A pixel's excess is over the median of its eight neighbours, and deviations are those
/// of the <see cref="LocalNoise{T, V}"/>. Those that it shares with <c>impulse</c> are in <see cref="SourceTuning"/>.
/// </summary>
internal static class HotPixelTuning
{
    /// <summary>Noise passes this in about one pixel in 5,000, and fainter defects go with the grain.</summary>
    public const double DefaultK = 4;

    /// <summary>In <c>auto</c>, however great the strength. Below this, the filter would be a median of the noise.</summary>
    public const double LeastUnaskedK = 3;

    /// <summary><c>k</c> counts from the brighter neighbours, which noise puts this far above the median.</summary>
    public const double NeighborDeviations = 1;

    /// <summary>The vector pass sees only the nearest four, which are noisier, so it asks this share of the excess.</summary>
    public const double ScreenShare = 0.875;

    /// <summary>
    /// The excess must also be this multiple of the neighbours' spread, in Q4. A pixel on an edge has 1 at most.
    /// </summary>
    public const int LeastExcessPerSpreadQ4 = 24;

    /// <summary>
    /// A steep slope has a wide spread too, so this many times the bend will do. A second defect bends by half.
    /// </summary>
    public const int LeastExcessPerBend = 4;

    /// <summary>It must then lead all eight by this part of its excess, which a pixel on the edge of a shape does not.</summary>
    public const int ExcessPerLead = 4;

    /// <summary>A faint star between two pixels looks like a pair, so a cluster needs this many times the usual excess.</summary>
    public const int ClusterExcessFactor = 2;

    /// <summary>Noise leaves one pixel in 700 this far from the background on each side. More of them are texture.</summary>
    public const int TextureDeviations = 3;

    /// <summary>
    /// Texture that makes a speck has other detail as sharp. Within two pixels it steps by this share of the excess, in Q4.
    /// The smooth relief of a thermal picture or a cloud does not.
    /// </summary>
    public const int TextureStepQ4 = 6;

    /// <summary>A pixel with this share of the excess, in Q4, may be another hot pixel, and is not counted as texture.</summary>
    public const int PeerQ4 = 12;

    /// <summary>So many of the 72 may be. Hot pixels that are denser are left to <c>impulse</c>.</summary>
    public const int MostPeers = 4;

    /// <summary>Ground is textured if this many of 72 pixels stray further than noise explains. A star moves fewer.</summary>
    public const int FewestTexturePixels = 6;

    /// <summary>There a defect must be this many times the roughness, which a speck of the texture seldom is.</summary>
    public const int LeastExcessPerRoughness = 10;

    /// <summary>
    /// The roughness is the twist that this many of the 12 cells round the pixel reach. A second defect twists 4.
    /// </summary>
    public const int RoughCells = 5;

    /// <summary>
    /// A demosaiced defect is this many times as bright in its own colour as in the others. The reddest star is twice.
    /// </summary>
    public const int LeastColorRatio = 3;

    /// <summary>
    /// Demosaiced noise is smooth and so reads low, and a dot must stand out by this many times the usual excess.
    /// </summary>
    public const int DotExcessFactor = 2;

    /// <summary>Ground within a 32nd of a dot's excess is calm, although demosaiced noise reads lower.</summary>
    public const int DotTextureShift = 5;

    /// <summary>So is ground that steps by less than this share of it within two pixels, in Q4, as a cloud does.</summary>
    public const int DotStepQ4 = 2;

    /// <summary>
    /// Demosaicing gives the nearest four a quarter of a defect or more. With half of that, it is a single pixel.
    /// </summary>
    public const int DotExcessPerSide = 8;

    /// <summary>
    /// A dot ends within its 3×3. Of the 16 pixels round that, a second dot may raise this many by this part of it.
    /// </summary>
    public const int MostRaisedRoundDot = 3, DotExcessPerRaised = 4;
}
