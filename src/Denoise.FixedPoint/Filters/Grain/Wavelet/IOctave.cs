namespace Denoise.FixedPoint;

/// <summary>An octave as a type, so that its loops are compiled with the distance between their taps as a constant.</summary>
internal interface IOctave
{
    static abstract int Number { get; }

    /// <summary>Bytes from one tap to the next along a row.</summary>
    static abstract int Step { get; }
}

internal readonly struct FinestOctave : IOctave
{
    public static int Number => 0;

    public static int Step => sizeof(short);
}

internal readonly struct MiddleOctave : IOctave
{
    public static int Number => 1;

    public static int Step => 2 * sizeof(short);
}

internal readonly struct CoarsestOctave : IOctave
{
    public static int Number => 2;

    public static int Step => 4 * sizeof(short);
}
