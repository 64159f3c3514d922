namespace Denoise.FixedPoint;

/// <summary>What <see cref="MosaicSplit{TSample, TKept, V}"/> makes of a cell.</summary>
internal enum MosaicPart
{
    /// <summary>The luma, smoothed.</summary>
    Brightness,

    /// <summary>The chroma that alternates like a chessboard: red and blue against green.</summary>
    Chessboard,

    /// <summary>The chroma that alternates along the rows and down the columns: red against blue.</summary>
    Lattice,
}

/// <summary>
/// Demodulates a mosaic at the first site of each cell. Colour is three carriers, which the curve taps pick out and the low taps
/// cancel. Chroma is offset to be unsigned, and with working values under 2^15 it is within ±2^14.
/// </summary>
/// <remarks><code>
///    brightness         chessboard          lattice, where X is red or blue     where X is green
///     1  2  1            1 −2  1                 −2  0 −2                           0  4  0
///     2  4  2  / 16     −2  4 −2  / 16            0  8  0  / 16                    −4  0 −4  / 16
///     1  2  1            1 −2  1                 −2  0 −2                           0  4  0
/// </code></remarks>
internal readonly unsafe struct MosaicSplit<TSample, TKept, V>(
    TKept* above, TKept* centre, TKept* below, nint toOdd, WorkingScale<TSample, TKept, V> scale, MosaicPart part,
    bool startsGreen)
    : IPaddedKernel<V>
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    private readonly V _sign = V.Of(Taps.SignBit), _turn = V.Of(startsGreen ? -1 : 1);
    private readonly V _isBrightness = V.Of(part == MosaicPart.Brightness ? -1 : 0);
    private readonly V _isChessboard = V.Of(part == MosaicPart.Chessboard ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        Taps<V> a = Along(above + x), b = Along(centre + x), c = Along(below + x);
        Taps<V> ofLows = new(a.Low, b.Low, c.Low), ofCurves = new(a.Curve ^ _sign, b.Curve ^ _sign, c.Curve ^ _sign);
        return V.Select(
            _isBrightness, ofLows.Low, V.Select(_isChessboard, ofCurves.Curve ^ _sign, ofCurves.Low + (ofLows.Curve * _turn)));
    }

    [MethodImpl(AggressiveInlining)]
    private Taps<V> Along(TKept* even) => new(scale.Load(even + toOdd - 1), scale.Load(even), scale.Load(even + toOdd));
}

/// <summary>
/// Clean chroma in the two rows of cells that a row of the mosaic lies between. On an even row they are the same.
/// </summary>
internal readonly unsafe struct ChromaRowPair<V>(short* upper, short* lower)
    where V : struct, ILanes<V>
{
    /// <summary>
    /// The chroma, offset to be unsigned, halfway from a cell's first column to the one <paramref name="next"/> on.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public V At(nint x, nint next) =>
        V.Average(V.Average(V.Load(upper + x), V.Load(lower + x)), V.Average(V.Load(upper + x + next), V.Load(lower + x + next)));
}

/// <summary>
/// Takes the clean chroma out of the even or the odd columns of a row, which leaves a grey picture and its noise.
/// </summary>
internal readonly unsafe struct MosaicLuma<TSample, TKept, V>(
    TKept* samples, WorkingScale<TSample, TKept, V> scale, ChromaRowPair<V> chessboard, ChromaRowPair<V> lattice,
    nint columnParity,
    int chessboardSign, int latticeSign)
    : IPaddedKernel<V>
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>What luma has more than the samples' working values, so that it has room on both sides.</summary>
    public const int Bias = 1 << 14;

    private readonly V _sign = V.Of(Taps.SignBit), _bias = V.Of(Bias), _largest = V.Of(Taps.LargestSample);
    private readonly V _chessboardSign = V.Of(chessboardSign), _latticeSign = V.Of(latticeSign);

    [MethodImpl(AggressiveInlining)]
    public V At(nint x)
    {
        V luma = V.SubtractClamped(scale.Load(samples + x) - _bias, (chessboard.At(x, columnParity) ^ _sign) * _chessboardSign);
        return V.MinUnsigned(V.SubtractClamped(luma, (lattice.At(x, columnParity) ^ _sign) * _latticeSign) ^ _sign, _largest);
    }
}
