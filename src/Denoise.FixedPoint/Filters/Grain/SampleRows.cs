namespace Denoise.FixedPoint;

/// <summary>The last rows of the colours that are filtered together, as they came in, with room for margins.</summary>
/// <remarks>
/// After a temporal mean, each colour of a row is 16-bit samples with a fraction, and then their <see cref="GainRows{V}"/>.
/// </remarks>
internal sealed unsafe class SampleRows<TSample, TKept, V>
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    private readonly RowRing _ring;
    private readonly int _inputPitch;
    private readonly int _pitch;

    /// <param name="colors">One channel, or R, G and B, or the even and the odd columns of a mosaic.</param>
    /// <param name="lag">The lag of the stage.</param>
    /// <param name="areMeans">Whether a temporal mean comes before.</param>
    public SampleRows(Channel[] colors, int lag, bool areMeans)
    {
        var first = colors[0];
        (Colors, Shape, Widths) = (colors, new RowShape(first.Width, first.Memory), [.. colors.Select(color => color.Width)]);
        (IsMosaic, _pitch) = (colors.Length == 2, Shape.Length * sizeof(TKept));
        _inputPitch = areMeans ? MeanRows.Bytes(first) : first.Strip.ChannelPitch;
        _ring = new RowRing(first.Memory, lag + 1, colors.Length * _pitch, isScratch: true);
        FractionBits = areMeans ? MeanRows.FractionBits(first) : 0;
        Gains = areMeans ? new(Shape, lag) : null;
    }

    public Channel[] Colors { get; }

    public int[] Widths { get; }

    public bool IsMosaic { get; }

    public RowShape Shape { get; }

    public PlaneHeight Height { get; } = new();

    public int FractionBits { get; }

    public GainRows<V>? Gains { get; }

    /// <summary>A padded row of one colour.</summary>
    public TKept* this[int y, int color] => (TKept*)(_ring[PaddedRows.Reflect(y, Height.Rows)] + (color * _pitch));

    /// <param name="y">The row's number.</param>
    /// <param name="input">The row.</param>
    /// <param name="isIdle">Whether the row will only be copied out again.</param>
    public void Keep(int y, byte* input, bool isIdle)
    {
        for (int color = 0; color < Widths.Length; color++, input += _inputPitch)
        {
            Rows.Copy(input, this[y, color] + RowShape.Margin, Widths[color] * sizeof(TKept));
            if (!isIdle && !IsMosaic)
            {
                Shape.Mirror(this[y, color]);
            }

            if (!isIdle && y % 4 <= (IsMosaic ? 1 : 0))
            {
                Gains?.Keep(y, (short*)(input + MeanRows.GainsAt(Widths[color])), Widths[color], color == 0 && y % 4 == 0);
            }
        }

        // The mosaic is mirrored about its outermost columns, of which only the odd ones beside them are read.
        if (IsMosaic)
        {
            TKept* odd = this[y, 1] + RowShape.Margin;
            odd[-1] = odd[0];
            odd[Widths[1]] = odd[Widths[1] - 1];
        }
    }
}
