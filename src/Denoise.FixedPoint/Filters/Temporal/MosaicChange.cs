using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Looks for change in the four colours of a mosaic together. A faint star that drifts gives each colour too little to notice.
/// </summary>
/// <remarks>
/// A pair of samples X and the pair of the other row's colour make a column of four pixels. It is added to the column on its
/// left, and to that on its right.
/// <code>
/// l  X  r
/// l  x  r
/// l  X  r
/// l  x  r
/// </code>
/// Each colour has a stage of its own. A chain gives them a few rows in turn, so none is a whole slot of four ahead of another.
/// </remarks>
internal sealed unsafe class MosaicChange<V>
    where V : struct, ILanes<V>
{
    // In reading order.
    private readonly MotionDetector<V>[] _colors = new MotionDetector<V>[4];

    /// <summary>Returns the colour's number.</summary>
    public int Add(Channel channel, MotionDetector<V> detector)
    {
        int color = (2 * channel.RowParity) + (channel.Name == 'O' ? 1 : 0);
        _colors[color] = detector;
        return color;
    }

    /// <summary>Raises one colour's shares for a pair of its rows, which all four must have compared.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Raise(int color, int pair, short* sharesQ15, nint width, double cellGain)
    {
        short* own = _colors[color].SumsQ3(pair), below = _colors[color ^ 2].SumsQ3(pair);
        short* right = _colors[color ^ 1].SumsQ3(pair) + (color & 1), belowRight = _colors[color ^ 3].SumsQ3(pair) + (color & 1);
        double deviationQ3 = MotionDetector<V>.OneQ3 * Math.Sqrt(8) * cellGain;
        var ramp = new ChangeRampLanes<V>(new(deviationQ3 * MosaicStart, deviationQ3 * MosaicRamp));
        V one = V.Of(short.MaxValue), most = V.Of((int)(MosaicPairLimit * MotionDetector<V>.OneQ3 * cellGain));
        for (nint x = 0; x < width; x += V.Count)
        {
            V column = Held(own + x, most) + Held(below + x, most);
            V toLeft = V.Abs(column + Held(right + x - 1, most) + Held(belowRight + x - 1, most));
            V toRight = V.Abs(column + Held(right + x, most) + Held(belowRight + x, most));
            V still = V.SubtractOrZero(one, ramp.At(V.Max(toLeft, toRight)));
            V.Store(sharesQ15 + x, one - V.MultiplyQ15(one - V.Load(sharesQ15 + x), V.MultiplyQ15(still, still)));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Held(short* sumsQ3, V most) => Lane.Clamp(V.Load(sumsQ3), default(V) - most, most);
}
