namespace Denoise.FixedPoint;

/// <summary>How a <see cref="Denoiser"/> runs.</summary>
public sealed record DenoiserOptions
{
    /// <summary>The most threads that a denoiser can use.</summary>
    public const int MaxThreads = 64;

    /// <summary>
    /// The threads that share the work, the caller's included. The output is the same for any number. A narrow frame uses fewer.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// The rows of each plane that <see cref="Denoiser.PushRows"/> holds back to estimate the noise of a first frame that was not
    /// surveyed. A filter with nothing to estimate holds none.
    /// </summary>
    public int LookAheadRows { get; init; } = 64;

    internal LaneWidth Lanes { get; init; } = LaneWidths.Best;
}
