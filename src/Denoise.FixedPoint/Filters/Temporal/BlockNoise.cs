using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// One block's noise, read in several ways. Each is the deviation of white noise that would give it, on the 16-bit scale.
/// </summary>
internal readonly struct BlockNoise
{
    private const double Terms = Block * Block / 2;

    public BlockNoise(BlockSums sums, double workingStep)
    {
        double share = sums.Share, perSum = 4 * workingStep / Terms / MeanMagnitude;
        double perDifference = perSum / Math.Sqrt(1 + (share * share));
        (Brightness, Move) = (sums.Brightness, sums.Move);
        OfFineSamples = (float)(sums.FineSamples / Terms / MeanMagnitude);

        // Noise that changes is also in each frame, so differences far above the block's own variation are something else.
        double wide = sums.WideSamples / Terms / MeanMagnitude / Math.Sqrt(2), differences = sums.Differences * perDifference;
        bool hasChanged = differences > ChangeSlack * wide;
        IsFlat = !hasChanged && wide < FlatSlack * differences;
        IsMatched = differences < MatchedDifferences * wide;
        OfAllDifferences = (float)differences;
        var (samples, changes) = sums.Flow;
        MeanChange = (float)(8 * changes.All * workingStep / (Block * Block));
        Slopes = (
            Math.Sign((2.0 * samples.Right) - (changes.Right * workingStep)),
            Math.Sign((2.0 * samples.Down) - (changes.Down * workingStep)));
        OfDifferences = (float)(hasChanged ? Math.Min(differences, OfFineSamples) : differences);
        OfCells = hasChanged ? OfDifferences : (float)(sums.Cells * perDifference / Math.Sqrt(6));

        double fineDifferences = sums.FineDifferences * perDifference / 2;
        double fineMeans = sums.FineMeans * perSum / 2, changing = share * fineDifferences;
        OfFine = (float)Math.Max(Math.Min(OfFineSamples, fineDifferences), workingStep);
        OfFixed = (float)Math.Sqrt(Math.Max((fineMeans * fineMeans) - (changing * changing), 0));
    }

    public int Brightness { get; }

    public Move Move { get; }

    /// <summary>Whether the block holds little but what changes. Motion then adds next to nothing to its differences.</summary>
    public bool IsFlat { get; }

    /// <summary>Whether its history explains most of what it holds.</summary>
    public bool IsMatched { get; }

    /// <summary>How much brighter it is than the same place was.</summary>
    public float MeanChange { get; }

    /// <summary>1 where it and its history together are brighter to the right or below, and −1 where darker.</summary>
    public (int Right, int Down) Slopes { get; }

    /// <summary>From the differences, even where they are more than noise could be.</summary>
    public float OfAllDifferences { get; }

    /// <summary>From the finest band of the samples. Texture adds to it, and motion does not.</summary>
    public float OfFineSamples { get; }

    /// <summary>
    /// From that or from the finest band of the differences, whichever is lower. Only moving texture adds to it.
    /// </summary>
    public float OfFine { get; }

    /// <summary>From the differences. Correlated noise is all there, but so is all motion.</summary>
    public float OfDifferences { get; }

    /// <summary>From the means of 3×2 differences.</summary>
    public float OfCells { get; }

    /// <summary>From the finest band of the history, less the changing noise that should be left in it.</summary>
    public float OfFixed { get; }
}
