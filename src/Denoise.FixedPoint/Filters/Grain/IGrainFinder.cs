namespace Denoise.FixedPoint;

/// <summary>Finds the grain in the rows that a <see cref="GrainStage{TSample, TKept, V}"/> keeps.</summary>
internal unsafe interface IGrainFinder
{
    /// <summary>How many bits the samples' working values may fill.</summary>
    int WorkingBits { get; }

    /// <summary>Starts a frame, once the rows for its first are there.</summary>
    void Start(WorkingRange working);

    /// <summary>Finds the grain of the next row.</summary>
    void Find(int y);

    /// <summary>One colour of that row, from its first column, in working values.</summary>
    short* GrainOf(int y, int color);
}
