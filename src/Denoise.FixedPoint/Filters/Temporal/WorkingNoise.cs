using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>One frame's working scale, and its noise on that scale.</summary>
/// <param name="leastNoise">On the 16-bit scale, the least noise that is assumed.</param>
/// <param name="factor">What the measured noise is multiplied by.</param>
internal sealed class WorkingNoise(double leastNoise, double factor)
{
    private readonly float[] _noise = new float[Zones + 1], _assumed = new float[Zones + 1];
    private float _firstCentre, _perZoneWidth;

    /// <summary>A working value is a sample on the 16-bit scale, divided by 2 to this power: from −10 to 9.</summary>
    public int Shift { get; private set; }

    /// <summary>The same for the next frame, and so for the history that this one writes.</summary>
    public int NextShift { get; private set; }

    /// <summary>Whether the noise fell so far that the last frame's history is too coarse to use.</summary>
    public bool IsTooCoarse { get; private set; }

    /// <summary>How far above <see cref="NoiseAt"/> a block's own noise may be. It is 0 for white noise.</summary>
    public float Unevenness { get; private set; }

    /// <inheritdoc cref="TemporalNoise.Flattest"/>
    public float FlattestNoise { get; private set; }

    /// <summary>The deviation of the noise, from <see cref="LeastWorkingNoise"/> to <see cref="MostWorkingNoise"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public float NoiseAt(int brightness) => At(_noise, brightness);

    /// <summary>The greatest deviation that shrinkage assumes, or 0 where the two cannot be compared.</summary>
    [MethodImpl(AggressiveInlining)]
    public float AssumedNoiseAt(int brightness) => At(_assumed, brightness);

    /// <param name="noise">What was measured.</param>
    /// <param name="isFirst">Whether no history has been written yet, which leaves the scale free.</param>
    public void Update(TemporalNoise noise, bool isFirst)
    {
        double greatest = leastNoise;
        foreach (double ofZone in noise.ByZone)
        {
            greatest = Math.Max(greatest, factor * ofZone);
        }

        int best = Math.ILogB(greatest * Math.Sqrt(2) / UsualWorkingNoise);
        Shift = isFirst ? best : NextShift;
        NextShift = Scaled(greatest) is > UsualWorkingNoise / 2 and < UsualWorkingNoise * 2 ? Shift : best;
        IsTooCoarse = Scaled(greatest) < LeastWorkingNoise;
        for (int zone = 0; zone < Zones; zone++)
        {
            double ofZone = Math.Max(factor * noise.ByZone[zone], Math.Max(leastNoise, LeastNoiseShare * greatest));
            _noise[zone] = Math.Clamp(Scaled(ofZone), LeastWorkingNoise, MostWorkingNoise);
        }

        double unevenness = noise.WideGain > ProcessedGain ? Math.Clamp((noise.Spread - EvenSpread) / SpreadRamp, 0, 1) : 0;
        (Unevenness, FlattestNoise) = (Scaled(unevenness * greatest), Scaled(noise.Flattest));
        Array.Clear(_assumed);
        (_firstCentre, _perZoneWidth) = ((float)noise.CentreOf(0), (float)(1 / noise.ZoneWidth));
    }

    /// <summary>Takes note of the noise that shrinkage measured in the same frames, where the two can be compared.</summary>
    /// <param name="noise">The noise that changes.</param>
    /// <param name="grain">The noise that shrinkage measured, in native levels.</param>
    /// <param name="level">A native level on the 16-bit scale.</param>
    public void CompareWith(TemporalNoise noise, GrainEstimator grain, double level)
    {
        double lumaShare = grain.Component == Component.Luma ? grain.Component.WhiteGain() : 1;
        float slack = (float)factor * (noise.CameraIsStill && noise.HasDifferences ? StillMosaicSlack : 1);
        for (int zone = 0; noise.WideGain < ProcessedGain && zone < Zones; zone++)
        {
            double usual = grain.Noise.Spectrum[1] * grain.Noise.FactorAt(noise.CentreOf(zone) / level);
            float assumed = Scaled(level * Math.Max(usual, grain.Bounds.Loudest) / lumaShare);
            _assumed[zone] = noise.HasDifferences && noise.FixedShare < PlainFixedShare ? assumed : 0;

            // Detail passes for noise in a first frame, and in a mosaic's differences. Shrinkage mistakes less of it.
            if (!noise.HasDifferences || (grain.IsMosaic && assumed > 0))
            {
                _noise[zone] = Math.Min(_noise[zone], Math.Max(slack * assumed, LeastWorkingNoise));
            }
        }
    }

    private float Scaled(double value) => (float)Math.ScaleB(value, -Shift);

    [MethodImpl(AggressiveInlining)]
    private float At(float[] byZone, int brightness)
    {
        float place = float.ClampNative((brightness - _firstCentre) * _perZoneWidth, 0, Zones - 1);
        int zone = (int)place;
        return byZone[zone] + ((place - zone) * (byZone[zone + 1] - byZone[zone]));
    }
}
