namespace Denoise.FixedPoint;

/// <summary>How many samples to the right and down a block's history is found.</summary>
internal readonly record struct Move(float Right, float Down)
{
    public WholeMove Nearest => new((int)MathF.Floor(Right + 0.5f), (int)MathF.Floor(Down + 0.5f));

    /// <summary>Whether both go somewhere, and differ by less than their mean.</summary>
    public bool AgreesWith(Move other) =>
        4 * Squared(Right - other.Right, Down - other.Down) < Squared(Right + other.Right, Down + other.Down);

    private static float Squared(float right, float down) => (right * right) + (down * down);
}

internal readonly record struct WholeMove(int Right, int Down)
{
    public bool IsNone => (Right | Down) == 0;
}
