namespace Denoise.FixedPoint;

/// <summary>
/// What the grain filter treats as one channel. The last three mix R, G and B, which sets most detail apart from chroma.
/// </summary>
internal enum Component
{
    /// <summary>The samples as they are.</summary>
    Plain,

    /// <summary>(R + 2G + B)/4.</summary>
    Luma,

    /// <summary>(R − B)/2, offset to be unsigned.</summary>
    RedBlue,

    /// <summary>(R − 2G + B)/4, offset to be unsigned.</summary>
    MagentaGreen,
}

/// <summary>The last rows of one channel, or of R, G and B, as they came in. Gives them out as 16-bit working values.</summary>
internal sealed unsafe class SampleRows<TSample, V>
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    private readonly RowShape _shape;
    private readonly RowRing _ring;
    private readonly int _colors;
    private readonly int _inputPitch;
    private readonly int _pitch;
    private readonly int _maxValue;

    public SampleRows(Channel channel, RowShape shape, int colors, int depth)
    {
        (_shape, _colors, _inputPitch, _maxValue) = (shape, colors, channel.Strip.ChannelPitch, channel.MaxValue);
        _pitch = shape.Bytes / sizeof(short) * sizeof(TSample);
        _ring = new RowRing(shape.Memory, depth, colors * _pitch);
    }

    /// <summary>A working value is a sample times 2^Shift. With the samples' own bits, it may not pass 16.</summary>
    public int Shift { get; set; }

    /// <summary>The rows of the plane, once the last has come.</summary>
    public int Height { get; set; } = int.MaxValue;

    /// <summary>A padded row of one colour.</summary>
    public TSample* this[int y, int color] => (TSample*)(_ring[y] + (color * _pitch));

    /// <param name="y">The row's number.</param>
    /// <param name="input">The row.</param>
    /// <param name="mirror">False if the row will only be copied out again.</param>
    public void Keep(int y, byte* input, bool mirror)
    {
        for (int color = 0; color < _colors; color++)
        {
            Rows.Copy(input + (color * _inputPitch), this[y, color] + RowShape.Margin, _shape.Width * sizeof(TSample));
            if (mirror)
            {
                _shape.Mirror(this[y, color]);
            }
        }
    }

    public void Load(int y, Component component, byte* target)
    {
        var row = this[RowShape.Reflect(y, Height), 0];
        if (component == Component.Plain)
        {
            LoadPlain(row, (short*)target);
        }
        else
        {
            LoadMixed(row, component, (short*)target);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void LoadPlain(TSample* row, short* target)
    {
        var scale = new WorkingScale<TSample, V>(Shift, _maxValue);
        for (nint x = 0, end = _shape.Bytes / sizeof(short); x < end; x += V.Count)
        {
            V.Store(target + x, scale.Of(V.Load(row + x)));
        }
    }

    // The mixes are the three taps across R, G and B, the last with its sign turned.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void LoadMixed(TSample* red, Component component, short* target)
    {
        var scale = new WorkingScale<TSample, V>(Shift, _maxValue);
        TSample* green = (TSample*)((byte*)red + _pitch), blue = (TSample*)((byte*)green + _pitch);
        V sign = V.Of(Taps.SignBit), isLuma = V.Of(component == Component.Luma ? -1 : 0);
        V isRedBlue = V.Of(component == Component.RedBlue ? -1 : 0);
        for (nint x = 0, end = _shape.Bytes / sizeof(short); x < end; x += V.Count)
        {
            var taps = new Taps<V>(scale.Of(V.Load(red + x)), scale.Of(V.Load(green + x)), scale.Of(V.Load(blue + x)));
            V.Store(target + x, V.Select(isLuma, taps.Low, V.Select(isRedBlue, taps.Slope ^ sign, sign - taps.Curve)));
        }
    }
}
