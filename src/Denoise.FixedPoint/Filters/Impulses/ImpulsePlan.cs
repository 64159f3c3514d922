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
    public static ExtremeSupport Against(double rate) =>
        new(Chance.FewestUnlikelyHits(24, rate), Chance.FewestUnlikelyHits(8, rate), Chance.FewestUnlikelyHits(6, rate));
}

/// <summary>The passes that suit a reading. There are none for a frame without impulses.</summary>
internal sealed class ImpulsePlan(int white, double strength)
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

    public int White => white;

    public ExtremeSupport ForBlack { get; private set; }

    public ExtremeSupport ForWhite { get; private set; }

    /// <summary>The level of a hole with nothing known in reach, or null if it keeps its own.</summary>
    public int? Unreached { get; private set; }

    public void Follow(in ImpulseReading reading)
    {
        if (reading == _reading)
        {
            return;
        }

        (_reading, _count, Radius) = (reading, 0, 0);
        if (reading.Kind == ImpulseKind.SaltAndPepper)
        {
            PlanSaltAndPepper(reading);
        }
        else if (reading.Kind != ImpulseKind.None)
        {
            PlanOutliers(reading);
        }
    }

    // A floor on the 8-bit scale and a Q4 gain for each pass, from tools/FitImpulse.
    private static ReadOnlySpan<byte> Fitted(bool flipBits, double density) => (flipBits, density) switch
    {
        (true, < 0.025) => [8, 20, 4, 32],
        (true, _) => [15, 8, 9, 12, 4, 22],
        (_, < 0.0045) => [8, 36, 6, 32],
        (_, < 0.017) => [10, 13, 6, 23],
        (_, < 0.05) => [12, 11, 12, 12, 4, 22],
        (_, < 0.13) => [12, 12, 12, 10, 7, 12, 4, 18],
        (_, < 0.28) => [16, 8, 14, 7, 12, 9, 6, 12, 4, 15],
        _ => [12, 4, 20, 4, 18, 8, 6, 10, 7, 6, 5, 10],
    };

    private void PlanSaltAndPepper(in ImpulseReading reading)
    {
        (ForBlack, ForWhite) = (ExtremeSupport.Against(reading.Pepper), ExtremeSupport.Against(reading.Salt));
        Unreached = reading.Density < 0.55 ? null : reading.MostlyWhite ? white : 0;

        // Enough fills to reach all but a few holes in a million.
        (int fills, int smooth, int sharp) = reading.Density switch
        {
            < 0.2 => (1, 0, 2),
            < 0.35 => (2, 1, 3),
            < 0.55 => (3, 1, 5),
            < 0.75 => (4, 2, 5),
            _ => (5, 4, 4),
        };
        Add(new(ImpulsePassKind.Mark));
        Add(new(ImpulsePassKind.Fill), fills - 1);
        Add(new(ImpulsePassKind.LastFill));
        Add(new(ImpulsePassKind.Smooth), smooth);
        for (int left = sharp; left > 0; left--)
        {
            // Full steps alone would diverge where holes are dense.
            int clipped = left == 1 ? 2 * reading.Grain * white / 255 : 0;
            Add(new(ImpulsePassKind.Sharpen, clipped, IsHalfStep: reading.Density >= 0.2 && left % 2 == 1));
        }
    }

    private void PlanOutliers(in ImpulseReading reading)
    {
        // Past this density, too many samples have several bits wrong.
        bool flipBits = reading.Kind == ImpulseKind.BitErrors && reading.Density < 0.3;
        var fitted = Fitted(flipBits, reading.Density);
        for (int i = 0; i < fitted.Length; i += 2)
        {
            Add(new(
                i + 2 < fitted.Length ? ImpulsePassKind.Rough : flipBits ? ImpulsePassKind.Flip : ImpulsePassKind.Replace,
                Floor: (int)Math.Min(((fitted[i] + reading.Grain) / strength * white / 255) + 0.5, white),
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
