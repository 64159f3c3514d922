namespace Denoise.FixedPoint;

/// <summary>How much a move must prove. A still camera asks more, so that an object does not drag its background along.</summary>
/// <param name="SameMoveGain">
/// The share of noise's cost that the move of the block above must save, against a history of one frame.
/// </param>
/// <param name="NewMoveGain">The same for a new move. The best of many saves something by chance.</param>
/// <param name="NewMoveShare">A new move must also save this share of the cost of none.</param>
/// <param name="FractionDoubt">About how many of its own deviations a fraction of a sample must be from the expected one.</param>
/// <param name="FractionTrust">The expected fraction, over that of the block above.</param>
internal readonly record struct SearchTuning(
    float SameMoveGain, float NewMoveGain, float NewMoveShare, float FractionDoubt, float FractionTrust)
{
    public static SearchTuning Still => new(0.075f, 0.16f, 0.04f, 2.8f, 0);

    public static SearchTuning Moving => new(0.03f, 0.13f, 0.01f, 0.55f, 0.8f);
}
