using static Denoise.FixedPoint.ImpulseTuning;

namespace Denoise.FixedPoint;

internal enum ImpulsePassKind
{
    Mark,
    Fill,
    LastFill,
    Smooth,
    Sharpen,
    Rough,
    Replace,
    Flip,
}

/// <summary>One sweep over the plane.</summary>
/// <param name="Kind">Which kernel.</param>
/// <param name="Floor">In native levels, how far a sample may be from its repair and be left alone.</param>
/// <param name="GainQ4">What local contrast adds to that.</param>
/// <param name="IsHalfStep">Whether a hole moves only half of the way.</param>
internal readonly record struct ImpulsePass(ImpulsePassKind Kind, int Floor = 0, byte GainQ4 = 0, bool IsHalfStep = false)
{
    /// <summary>How many rows and columns to each side it reads.</summary>
    public int Radius => Kind switch
    {
        ImpulsePassKind.Mark => 3,
        ImpulsePassKind.Sharpen or ImpulsePassKind.Replace or ImpulsePassKind.Flip => 2,
        _ => 1,
    };
}

/// <summary>How many equal samples show that an extreme is picture: of the 24 in 5×5, the 8 in 3×3, or 6 in line.</summary>
internal readonly record struct ExtremeSupport(int Wide, int Close, int Line)
{
    /// <summary>How many of the 8 must be equal in any case. A line has this many, and most impulses have fewer.</summary>
    public int LeastClose => Math.Clamp(Line - 4, 0, 2);

    public static ExtremeSupport Against(double rate)
    {
        double risk = Math.Clamp(ClumpRiskPerSquaredRate * rate * rate, LeastClumpRisk, MostClumpRisk);
        return new(
            Chance.FewestUnlikelyHits(24, rate, risk),
            Chance.FewestUnlikelyHits(8, rate, risk),
            Chance.FewestUnlikelyHits(6, rate, risk));
    }
}

/// <summary>The passes that suit a reading. There are none for a frame without impulses.</summary>
internal sealed class ImpulsePlan(int maxValue, double strength)
{
    /// <summary>The largest sum of the passes' radii.</summary>
    public const int MostRadius = 20;

    public const int MostPasses = 14;

    /// <summary>Only the first pass, and this many at the end, have a radius above 1.</summary>
    public const int MostWidePasses = 5;

    private readonly ImpulsePass[] _passes = new ImpulsePass[MostPasses];
    private ImpulseReading _reading;
    private int _count;

    public ReadOnlySpan<ImpulsePass> Passes => _passes.AsSpan(0, _count);

    /// <summary>The sum of the passes' radii.</summary>
    public int Radius { get; private set; }

    public int MaxValue => maxValue;

    public LevelRange Range { get; private set; }

    public ExtremeSupport ForBlack { get; private set; }

    public ExtremeSupport ForWhite { get; private set; }

    /// <summary>The level of a hole with nothing known in reach, or null if it keeps its own.</summary>
    public int? Unreached { get; private set; }

    public void Follow(in ImpulseReading reading, LevelRange range)
    {
        if (reading == _reading && range == Range)
        {
            return;
        }

        (_reading, Range, _count, Radius) = (reading, range, 0, 0);
        if (reading.Kind == ImpulseKind.SaltAndPepper)
        {
            PlanSaltAndPepper(reading);
        }
        else if (reading.Kind != ImpulseKind.None)
        {
            PlanOutliers(reading);
        }
    }

    private void PlanSaltAndPepper(in ImpulseReading reading)
    {
        (ForBlack, ForWhite) = (ExtremeSupport.Against(reading.Pepper), ExtremeSupport.Against(reading.Salt));
        Unreached = reading.Density < LeastDensityToHideAreas ? null : reading.MostlyWhite ? Range.White : Range.Black;
        var (fills, smooth, sharp) = HolePasses(reading.Density, reading.Grain);
        int clipped = ClippedDeviations * reading.Grain * Range.Span / 255;
        Add(new(ImpulsePassKind.Mark));
        Add(new(ImpulsePassKind.Fill), fills - 1);
        Add(new(ImpulsePassKind.LastFill, sharp == 0 ? clipped : 0));
        Add(new(ImpulsePassKind.Smooth), smooth);
        for (int left = sharp; left > 0; left--)
        {
            bool isHalfStep = reading.Density >= LeastDensityForHalfSteps && left % 2 == 1;
            Add(new(ImpulsePassKind.Sharpen, left == 1 ? clipped : 0, IsHalfStep: isHalfStep));
        }
    }

    private void PlanOutliers(in ImpulseReading reading)
    {
        bool flipBits = reading.Kind == ImpulseKind.BitErrors && reading.Density < MostDensityToFlipBits;
        var fitted = OutlierPasses(flipBits, reading.Density);
        for (int i = 0; i < fitted.Length; i += 2)
        {
            Add(new(
                i + 2 < fitted.Length ? ImpulsePassKind.Rough : flipBits ? ImpulsePassKind.Flip : ImpulsePassKind.Replace,
                Floor: (int)Math.Min(((fitted[i] + reading.Grain) / strength * Range.Span / 255) + 0.5, maxValue),
                GainQ4: (byte)Math.Min((fitted[i + 1] / strength) + 0.5, byte.MaxValue)));
        }
    }

    private void Add(ImpulsePass pass, int times = 1)
    {
        _passes.AsSpan(_count, times).Fill(pass);
        _count += times;
        Radius += times * pass.Radius;
    }
}
