using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>The noise that changes from frame to frame, on the 16-bit scale, from the quietest blocks of each frame.</summary>
/// <param name="capacity">The most blocks that a frame has.</param>
/// <param name="memory">Where their readings live.</param>
/// <param name="isChroma">Chroma always has flat blocks to read, and its blotchy noise would pass for lost motion.</param>
internal sealed unsafe class TemporalNoise(int capacity, WorkingMemory memory, bool isChroma)
{
    private readonly LostMotion? _lostMotion = isChroma ? null : new(capacity, memory);
    private readonly float* _values = memory.Allocate<float>(capacity), _inZone = memory.Allocate<float>(capacity);
    private readonly double[] _byZone = new double[Zones];

    // A lambda that is written where it is used is allocated there, in the second frame.
    private readonly Reading _fineSamples = (in block, _) => block.OfFineSamples;
    private readonly Reading _overFineBand = (in block, _) => block.OfDifferences / block.OfFine;
    private readonly Reading _fixedShare = (in block, _) => block.OfFixed / block.OfFineSamples;
    private readonly Reading _cellsOverSamples = (in block, _) => block.OfCells / Math.Max(block.OfDifferences, block.OfFine);
    private readonly Reading _changing = (in block, overFine) =>
        QuietBias * Math.Min(block.OfDifferences, FineSlack * overFine * block.OfFine);

    private double _darkest, _agreeingMoves;
    private Ratio _overFine = new(), _cellGain = new();

    private delegate double Reading(in BlockNoise block, double overFine);

    /// <summary>What correlation multiplies the deviation of a cell's mean by: 1 for white noise, and at most √6.</summary>
    public double CellGain => _cellGain.Value;

    /// <summary>The same for a window or a block, in which correlation goes on adding up.</summary>
    public double WideGain => CellGain * CellGain;

    /// <summary>The share of the finest band's deviation that is the same in every frame, which no mean removes.</summary>
    public double FixedShare { get; private set; }

    /// <summary>What the noise's deviation is, over what its finest band suggests: 1 for white noise.</summary>
    public double OverFine => _overFine.Value;

    /// <summary>The finest band of the flattest blocks. It holds all of their noise, whether that changes or not.</summary>
    public double Flattest { get; private set; }

    /// <summary>What most blocks' differences stay under, over the noise at their brightness: about 1.1 for even noise.</summary>
    public double Spread { get; private set; }

    public bool CameraIsStill => _agreeingMoves <= StillCameraMoves;

    /// <summary>That of the last frame.</summary>
    public Tracking Tracking { get; private set; }

    /// <summary>Whether the next frame may be averaged. In doubt it is, with the noise that was measured before.</summary>
    public bool AllowsAveraging => Tracking != Tracking.Lost;

    /// <summary>Whether two frames have been compared yet.</summary>
    public bool HasDifferences { get; private set; }

    public double ZoneWidth { get; private set; } = 1;

    /// <summary>The deviation at the middle of each zone.</summary>
    public ReadOnlySpan<double> ByZone => _byZone;

    private double Quiet => CameraIsStill ? QuietShare : MovingQuietShare;

    public double CentreOf(int zone) => _darkest + ((zone + 0.5) * ZoneWidth);

    [MethodImpl(AggressiveInlining)]
    public double At(double brightness)
    {
        double place = Math.Clamp((brightness - CentreOf(0)) / ZoneWidth, 0, Zones - 1);
        int zone = Math.Min((int)place, Zones - 2);
        return _byZone[zone] + ((place - zone) * (_byZone[zone + 1] - _byZone[zone]));
    }

    /// <summary>
    /// Starts from a frame alone, as if its noise were white. Correlated noise reads low, which is the safe side.
    /// </summary>
    public void Start(ReadOnlySpan<BlockNoise> blocks)
    {
        (HasDifferences, _overFine, _cellGain, _agreeingMoves, FixedShare, Spread) = (false, new(), new(), 0, 0, 0);
        Tracking = Tracking.Held;
        FitCurve(blocks, _fineSamples);
    }

    public void Update(ReadOnlySpan<BlockNoise> blocks)
    {
        if (blocks.IsEmpty)
        {
            return;
        }

        double agreeingMoves = AgreeingMoves(blocks);
        _agreeingMoves = Math.Max(agreeingMoves, MovesMemory * _agreeingMoves);
        Tracking = _lostMotion?.Judge(blocks, this, agreeingMoves) ?? Tracking.Held;
        if (Tracking != Tracking.Held)
        {
            return;
        }

        if (blocks.Length >= LeastZoneBlocks)
        {
            double cells = Quantile(blocks, Quiet, _cellsOverSamples);
            _overFine.Follow(Quantile(blocks, Quiet, _overFineBand));
            _cellGain.Follow(Math.Min(QuietBias * cells, Math.Sqrt(6)));
        }

        double fixedShare = Quantile(blocks, QuietestShare, _fixedShare);
        FixedShare += (HasDifferences ? NoiseSmoothing : 1) * (Math.Min(fixedShare, 1) - FixedShare);
        Flattest = QuietestBias * Quantile(blocks, QuietestShare, _fineSamples);
        FitCurve(blocks, _changing);
        (Spread, HasDifferences) = (SpreadOf(blocks), true);
    }

    /// <summary>
    /// Noise causes moves too, but neighbours, which are searched apart, then oppose each other as often as they agree.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static double AgreeingMoves(ReadOnlySpan<BlockNoise> blocks)
    {
        int agreeing = 0, opposing = 0;
        for (int i = 1; i < blocks.Length; i++)
        {
            var (move, beside) = (blocks[i].Move, blocks[i - 1].Move);
            agreeing += move.AgreesWith(beside) ? 1 : 0;
            opposing += move.AgreesWith(new(-beside.Right, -beside.Down)) ? 1 : 0;
        }

        return (agreeing - opposing - Math.Sqrt(2 * opposing)) / blocks.Length;
    }

    private static double Quantile(float* values, int count, double share) =>
        count == 0 ? 0 : Ranking.Select(values, count, (int)(share * count));

    /// <summary>The noise of the nearest zone that has any. Of two it takes the lower: too high a noise leaves trails.</summary>
    private static double? Nearest(ReadOnlySpan<double> measured, int zone)
    {
        for (int distance = 0; distance < Zones; distance++)
        {
            double lower = Math.Min(measured[Math.Max(zone - distance, 0)], measured[Math.Min(zone + distance, Zones - 1)]);
            if (double.IsFinite(lower))
            {
                return lower;
            }
        }

        return null;
    }

    [MethodImpl(AggressiveOptimization)]
    private double Quantile(ReadOnlySpan<BlockNoise> blocks, double share, Reading reading)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            _values[i] = (float)reading(blocks[i], OverFine);
        }

        return Quantile(_values, blocks.Length, share);
    }

    /// <summary>Under a moving camera it is of the flat blocks alone, as only those are free of motion.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double SpreadOf(ReadOnlySpan<BlockNoise> blocks)
    {
        int count = 0;
        foreach (ref readonly var block in blocks)
        {
            _values[count] = (float)(block.OfDifferences / Math.Max(At(block.Brightness), float.Epsilon));
            count += CameraIsStill || block.IsFlat ? 1 : 0;
        }

        return Quantile(_values, count, SpreadShare);
    }

    [MethodImpl(AggressiveOptimization)]
    private void FitCurve(ReadOnlySpan<BlockNoise> blocks, Reading reading)
    {
        int darkest = ushort.MaxValue, brightest = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            (darkest, brightest) = (Math.Min(darkest, blocks[i].Brightness), Math.Max(brightest, blocks[i].Brightness));
            _values[i] = (float)reading(blocks[i], OverFine);
        }

        int range = Math.Max(brightest + 1 - darkest, 1);
        Span<double> measured = stackalloc double[Zones], fitted = stackalloc double[Zones];
        for (int zone = 0, sure = -1; zone < Zones; zone++)
        {
            int count = 0;
            for (int i = 0; i < blocks.Length; i++)
            {
                _inZone[count] = _values[i];
                count += (uint)((Zones * (blocks[i].Brightness - darkest)) - (zone * range)) < range ? 1 : 0;
            }

            sure = count >= LeastZoneBlocks ? zone : sure;
            measured[zone] = count > 0 && sure >= 0 ? Quantile(_inZone, count, Quiet) : double.PositiveInfinity;

            // A few bright blocks may all be moving, so they count only as far as shot noise grows from a darker zone.
            if (count > 0 && sure >= 0 && sure < zone)
            {
                double shot = measured[sure] * Math.Sqrt((zone + 1.0) / (sure + 1));
                measured[zone] = Math.Clamp(measured[zone], measured[sure], shot);
            }
        }

        for (int zone = 0; zone < Zones; zone++)
        {
            double now = Nearest(measured, zone) ?? Quantile(_values, blocks.Length, QuietestShare);
            double before = At(darkest + ((zone + 0.5) * range / Zones));
            bool jumped = now > before * NoiseJump || before > now * NoiseJump;
            fitted[zone] = HasDifferences && !jumped ? before + (NoiseSmoothing * (now - before)) : now;
        }

        fitted.CopyTo(_byZone);
        (_darkest, ZoneWidth) = (darkest, (double)range / Zones);
    }

    /// <summary>
    /// A measure of correlation, from 1 up. It rises far only when two frames agree, so a cut or a jolt barely moves it.
    /// </summary>
    private struct Ratio()
    {
        private double _lastReading = FirstCorrelation;

        public double Value { get; private set; } = 1;

        public void Follow(double reading) =>
            (Value, _lastReading) = (Math.Clamp(reading, 1, Math.Max(_lastReading, CorrelationRise * Value)), reading);
    }
}
