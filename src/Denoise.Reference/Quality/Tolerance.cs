namespace Denoise.Reference;

/// <summary>How far a fixed-point result may be from the rounded reference.</summary>
/// <param name="Levels">The largest error, in native levels.</param>
/// <param name="NearTieShare">The share of a photograph's samples that may be further off. Each must be a near tie.</param>
public readonly record struct Tolerance(int Levels, double NearTieShare = 0)
{
    public static Tolerance Exact => new(0);

    public static Tolerance OneLevel => new(1);
}

/// <summary>Whether <paramref name="actual"/> is what the equations give at (x, y) once a very close decision tips.</summary>
public delegate bool NearTie(int x, int y, double actual);
