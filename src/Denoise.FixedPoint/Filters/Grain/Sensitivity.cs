namespace Denoise.FixedPoint;

/// <summary>
/// For each pixel, what its magnitudes are multiplied by so that noise looks the same at every brightness. In Q13.
/// </summary>
internal sealed unsafe class Sensitivity<V>
    where V : struct, ILanes<V>
{
    public const int One = 1 << 13;

    // One row serves two of the picture's. At the top, rows from 8 above it to 20 into it are in use at once.
    private const int Depth = 15, Headroom = 2 * Depth;

    private const int ZoneBits = 12;

    private readonly RowShape _shape;
    private readonly Rows _rows;
    private readonly short* _atCentres;
    private readonly short* _toNext;
    private readonly bool _isFlat;
    private int _spareBits;

    /// <param name="shape">The shape of the rows.</param>
    /// <param name="isFlat">Whether it is 1 everywhere, for a channel that has no brightness to go by.</param>
    public Sensitivity(RowShape shape, bool isFlat)
    {
        (_shape, _isFlat) = (shape, isFlat);
        _rows = shape.Allocate(isFlat ? 1 : Depth);
        new Span<short>(_rows[0], shape.Bytes / sizeof(short)).Fill(One);
        _atCentres = shape.Memory.Allocate<short>(2 * GrainNoise.Zones);
        _toNext = _atCentres + GrainNoise.Zones;
    }

    public byte* this[int y] => _rows[_isFlat ? 0 : ((y >> 1) + Headroom) % Depth];

    /// <param name="noise">The noise of the frame.</param>
    /// <param name="workingBits">The bits that a working value fills.</param>
    public void Begin(GrainNoise noise, int workingBits)
    {
        _spareBits = 16 - workingBits;
        for (int zone = GrainNoise.Zones - 1; zone >= 0; zone--)
        {
            _atCentres[zone] = (short)Math.Min(Math.Round(One / noise.ByBrightness[zone]), short.MaxValue);
            _toNext[zone] = (short)(zone == GrainNoise.Zones - 1 ? 0 : _atCentres[zone + 1] - _atCentres[zone]);
        }
    }

    /// <summary>Makes an even row from its smoothed luma.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Make(int y, byte* brightness)
    {
        byte* target = this[y];
        short* atCentres = _atCentres, toNext = _toNext;
        V toFullScale = V.Of(1 << _spareBits), halfZone = V.Of(1 << (ZoneBits - 1)), withinZone = V.Of((1 << ZoneBits) - 1);
        V bothBytes = V.Of(0x0202), highByte = V.Of(0x0100);
        for (nint x = 0, bytes = _shape.Bytes; x < bytes; x += 2 * V.Count)
        {
            // 2s − s² is at most 1, or 2^15 unsigned, which is eight zones.
            V shareQ15 = (Taps.At<V>(brightness, x) * toFullScale) >>> 1;
            V place = V.SubtractOrZero(shareQ15 + shareQ15 - V.MultiplyQ15(shareQ15, shareQ15), halfZone);
            V entry = ((place >>> ZoneBits) * bothBytes) + highByte;
            V rise = V.MultiplyQ15(V.LookUpShort(toNext, entry), (place & withinZone) << (15 - ZoneBits));
            Taps.Put(target, x, V.LookUpShort(atCentres, entry) + rise);
        }
    }
}
