using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>The sums of the tested rows' zones. A zone can span strips, so each strip keeps its own part of it.</summary>
internal sealed unsafe class RowSums(int width, int height) : IZonedLines
{
    private readonly List<nint> _parts = [];

    public TestedLines Tested { get; } = new(height);

    /// <summary>At most 2^13, so a zone of 16-bit samples sums within 2^29.</summary>
    public int ZoneWidth => width / Zones;

    /// <summary>Room for one strip's sums: all zones of the first tested row, then of the second, and so on.</summary>
    public int* NewPart(WorkingMemory memory)
    {
        _parts.Add((nint)memory.Allocate<int>(MostLines * Zones));
        return (int*)_parts[^1];
    }

    public StripeReading Read(int testedRows, bool wereFound) =>
        width < LeastLength ? default : StripeTest.Read(this, testedRows, Tested.RunLength, wereFound);

    public int Samples(int zone) => ZoneWidth;

    public float Rise(int tested, int zone)
    {
        int rise = 0, at = (tested * Zones) + zone;
        foreach (nint part in _parts)
        {
            rise += ((int*)part)[at] - ((int*)part)[at - Zones];
        }

        return (float)rise / ZoneWidth;
    }
}
