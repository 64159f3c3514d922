using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>The quietest blocks of a frame, or of a zone of brightness.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="Share">Their share of all.</param>
/// <param name="Evenness">The finest bands in their calmest 4×4 samples, over those in all their samples.</param>
internal readonly record struct FlatBlocks(double Count, double Share, double Evenness);

/// <summary>One frame's measured blocks. Each band of each is read as the white noise that would explain it.</summary>
internal sealed unsafe class GrainBlocks
{
    public const int AnyZone = -1;

    private const int Bands = GrainNoise.Bands, SamplesTested = BlockGrid.Side * BlockGrid.Side / 2;
    private const double LevelPerSum = 1.0 / (BlockGrid.Side << BlockGrid.FractionBits);

    private readonly double* _sigmaPerSum;
    private readonly int* _sums;
    private readonly sbyte* _zones;
    private readonly Block* _kept, _byZone;
    private readonly int[] _zoneEnds = new int[GrainNoise.Zones];
    private readonly float* _ranked;
    private int _count;

    /// <param name="capacity">The most blocks that a frame has.</param>
    /// <param name="gain">What all readings are multiplied by.</param>
    /// <param name="memory">Where the blocks live.</param>
    public GrainBlocks(int capacity, double gain, WorkingMemory memory)
    {
        _sigmaPerSum = memory.Allocate<double>(Bands);
        _sums = memory.Allocate<int>(capacity * BlockGrid.Sums);
        _zones = memory.Allocate<sbyte>(capacity);
        _kept = memory.Allocate<Block>(capacity);
        _byZone = memory.Allocate<Block>(capacity);
        _ranked = memory.Allocate<float>(capacity);
        for (int band = 0; band < Bands; band++)
        {
            // The mean magnitude of Gaussian noise is √(2/π) of its deviation.
            var (octave, tap) = (band / 2, band % 2 == 0 ? Tap.Curve : Tap.Slope);
            int rows = BlockGrid.Side / 2 >> octave;
            _sigmaPerSum[band] = gain * LevelPerSum / rows / Octaves.WhiteGain(octave, tap, tap) / Math.Sqrt(2 / Math.PI);
        }
    }

    /// <summary>How many blocks the probes wrote.</summary>
    public int Measured { get; set; }

    /// <summary>The blocks that show the noise.</summary>
    public ReadOnlySpan<Block> Kept => new(_kept, _count);

    /// <summary>Whether most of the picture is a drawing or a mask, so that only white noise is believed of the rest.</summary>
    public bool AreFew => _count < LeastUsableShare * Measured;

    /// <summary>Where probes write a block. Every strip writes its own, top to bottom.</summary>
    public int* SumsOf(int number) => _sums + (number * BlockGrid.Sums);

    public double Sigma(int number, int band) => SumsOf(number)[band] * _sigmaPerSum[band];

    /// <summary>A block's <see cref="FlatBlocks.Evenness"/>. It must have been kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Evenness(int number) => Calmest(number) / (SumsOf(number)[0] + SumsOf(number)[1]);

    public double Level(int number) => SumsOf(number)[BlockGrid.LevelSum] * LevelPerSum;

    public (int Lowest, int Highest) Extremes(int number) =>
        (ushort.MaxValue - SumsOf(number)[BlockGrid.Lowest], SumsOf(number)[BlockGrid.Highest]);

    /// <summary>A block's zone of brightness, or less than 0 if it is not kept.</summary>
    public int Zone(int number) => _zones[number];

    /// <summary>Keeps the blocks that show the noise. Clipping hides part of it, so clipped ones are a last resort.</summary>
    /// <param name="canClip">Whether a block's level says how near black or white it is.</param>
    /// <param name="white">Where the picture clips, if it does.</param>
    /// <param name="countStep">The levels from one count to the next.</param>
    public void Keep(bool canClip, int? white, int countStep)
    {
        int clipped = KeepLive(canClip, white ?? int.MaxValue, countStep);
        if (_count < LeastUsableShare * (_count + clipped))
        {
            KeepLive(skipClipped: false, 0, countStep);
        }

        _count = AreFew && _count < FewestBlocksOfInset ? 0 : _count;
    }

    /// <summary>The share of the kept blocks whose first band holds a halftone, or the colours of an unmarked mosaic.</summary>
    public double PatternedShare()
    {
        double patterned = 0;
        foreach (var block in Kept)
        {
            patterned += Sigma(block.Number, 0) > PatternedBlock * Sigma(block.Number, 1) ? 1 : 0;
        }

        return patterned / _count;
    }

    /// <summary>Spreads the zones over the levels of the kept blocks, of which there must be one.</summary>
    public void FindRange(GrainNoise noise)
    {
        int trimmed = (int)(RangeTrim * _count);
        double fine = 0;
        for (int i = 0; i < _count; i++)
        {
            _ranked[i] = (float)Level(_kept[i].Number);
            fine += Sigma(_kept[i].Number, 0) / _count;
        }

        noise.Darkest = Ranking.Select(_ranked, _count, trimmed);
        noise.Range =
            Math.Max(Ranking.Select(_ranked, _count, _count - 1 - trimmed) - noise.Darkest, (NarrowestRange * fine) + 1);
    }

    public void SortIntoZones(GrainNoise noise)
    {
        new Span<sbyte>(_zones, Measured).Fill(-1);
        Span<int> counts = stackalloc int[GrainNoise.Zones];
        counts.Clear();
        foreach (var block in Kept)
        {
            counts[_zones[block.Number] = (sbyte)Math.Min((int)noise.PlaceOf(Level(block.Number)), GrainNoise.Zones - 1)]++;
        }

        // Each zone starts empty, where the one before it will end.
        for (int zone = 0, start = 0; zone < GrainNoise.Zones; start += counts[zone++])
        {
            _zoneEnds[zone] = start;
        }

        foreach (var block in Kept)
        {
            _byZone[_zoneEnds[_zones[block.Number]]++] = block;
        }
    }

    /// <summary>The mean spectrum of a zone's blocks that are about as quiet as its quietest tenth.</summary>
    /// <param name="zone">A zone, or <see cref="AnyZone"/>.</param>
    /// <param name="factors">What the blocks of each zone are multiplied by first.</param>
    /// <param name="spectrum">The result.</param>
    [MethodImpl(AggressiveOptimization)]
    public FlatBlocks Flattest(int zone, double* factors, Span<double> spectrum)
    {
        int first = zone > 0 ? _zoneEnds[zone - 1] : 0, members = 0;
        var blocks = zone == AnyZone ? Kept : new(_byZone + first, _zoneEnds[zone] - first);
        foreach (var block in blocks)
        {
            _ranked[members++] = (float)(block.Activity * factors[_zones[block.Number]]);
        }

        spectrum.Clear();
        if (members == 0)
        {
            return default;
        }

        double* sums = stackalloc double[Bands] { 0, 0, 0, 0, 0, 0 };
        double count = 0, calmest = 0, perFloor = 1.0 / Ranking.Select(_ranked, members, (int)(FloorShare * members));
        foreach (var block in blocks)
        {
            int own = _zones[block.Number];
            double weight = Flat.At(block.Activity * factors[own] * perFloor);
            count += weight;
            calmest += weight * factors[own] * Calmest(block.Number);
            for (int band = 0; weight > 0 && band < Bands; band++)
            {
                sums[band] += weight * factors[own] * SumsOf(block.Number)[band];
            }
        }

        for (int band = 0; band < Bands; band++)
        {
            spectrum[band] = sums[band] * (_sigmaPerSum[band] / count);
        }

        return new(count, count / members, calmest / (sums[0] + sums[1]));
    }

    /// <summary>What the sums of a block's two finest bands would be together, if all of it were like its calmest cell.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Calmest(int number) => SamplesTested / 2.0 * (BlockGrid.FullCell - SumsOf(number)[BlockGrid.CalmestCell]);

    /// <summary>Returns how many blocks were skipped as clipped.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int KeepLive(bool skipClipped, double white, int countStep)
    {
        int clipped = _count = 0, black = int.MaxValue;
        for (int number = 0; number < Measured; number++)
        {
            black = Math.Min(black, Extremes(number).Lowest);
        }

        for (int number = 0; number < Measured; number++)
        {
            double counts = Sigma(number, 1) / countStep, level = Level(number);
            double live = 1 - (SumsOf(number)[BlockGrid.DeadCount] / (double)SamplesTested);
            var (lowest, highest) = Extremes(number);
            bool isOnRim = lowest == black && highest - lowest > RimCounts * countStep;
            if (counts <= DeadNoise || (live < LeastLiveShare && (isOnRim || counts > live * FaintCounts)))
            {
                continue;
            }

            if (skipClipped && Math.Min(level, white - level) < ClippedWithin * Sigma(number, 0))
            {
                clipped++;
                continue;
            }

            double activity = 0;
            for (int band = 0; band < Bands; band++)
            {
                activity += ActivityWeights[band] * Sigma(number, band);
            }

            _kept[_count++] = new((float)activity, number);
        }

        return clipped;
    }

    /// <param name="Activity">Its bands added up.</param>
    /// <param name="Number">Its place in the grid.</param>
    public readonly record struct Block(float Activity, int Number);
}
