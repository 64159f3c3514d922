namespace Denoise.FixedPoint;

/// <summary><see cref="Lane.DivideBoth"/> for quotients below 2^12, without a loop, so that other work can overlap it.</summary>
internal struct TwoQuotients<V>
    where V : struct, ILanes<V>
{
    private V _first, _second, _firstStep, _secondStep;

    [MethodImpl(AggressiveInlining)]
    public static void Divide(ref V first, V firstDivisor, ref V second, V secondDivisor, int bits)
    {
        TwoQuotients<V> both;
        both._first = first;
        both._second = second;
        both._firstStep = (firstDivisor << bits) - V.Of(1);
        both._secondStep = (secondDivisor << bits) - V.Of(1);
        if (bits >= 8)
        {
            both.FindTwoBits();
            both.FindTwoBits();
        }

        if (bits >= 4)
        {
            both.FindTwoBits();
            both.FindTwoBits();
        }

        if ((bits & 2) != 0)
        {
            both.FindTwoBits();
        }

        if ((bits & 1) != 0)
        {
            both.FindBit();
        }

        V mask = V.Of((1 << bits) - 1);
        first = both._first & mask;
        second = both._second & mask;
    }

    [MethodImpl(AggressiveInlining)]
    private void FindTwoBits()
    {
        FindBit();
        FindBit();
    }

    [MethodImpl(AggressiveInlining)]
    private void FindBit()
    {
        V first = _first + _first, second = _second + _second;
        _first = V.MinUnsigned(first, first - _firstStep);
        _second = V.MinUnsigned(second, second - _secondStep);
    }
}
