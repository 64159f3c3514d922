namespace Denoise.Reference;

/// <summary>
/// What another program chose for one channel of one frame. A history keeps whatever rounding has tipped, so the reference takes
/// over each choice that is close to its own, and judges the rest of the frame by that.
/// </summary>
/// <param name="Moves">The move of each block, in reading order.</param>
/// <param name="NoiseByZone">The noise that it measured by the end of the frame, in native levels.</param>
/// <param name="Ratios">Its cell gain, its deviation over the finest band's, and its spread.</param>
/// <param name="Lostness">Whether the picture moved too fast to follow: 0 for no, 1 for perhaps and 2 for surely.</param>
public sealed record MeanChoices(
    IReadOnlyList<(double Right, double Down)> Moves,
    double[] NoiseByZone,
    (double CellGain, double OverFine, double Spread) Ratios,
    int Lostness);
