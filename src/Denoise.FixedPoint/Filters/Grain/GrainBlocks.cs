namespace Denoise.FixedPoint;

/// <summary>One frame's measured blocks. Each band of each is read as the white noise that would explain it.</summary>
internal sealed unsafe class GrainBlocks
{
    public const int AnyZone = -1;

    private const int Bands = GrainNoise.Bands, SamplesTested = BlockGrid.Side * BlockGrid.Side / 2;

    private readonly int _maxValue;
    private readonly double _levelPerSum;
    private readonly double* _sigmaPerSum;
    private readonly int* _sums;
    private readonly byte* _zones;
    private readonly Block* _kept;
    private readonly float* _ranked;
    private int _count;

    public GrainBlocks(int capacity, int maxValue, WorkingMemory memory)
    {
        _sigmaPerSum = memory.Allocate<double>(Bands);
        _sums = memory.Allocate<int>(capacity * BlockGrid.Sums);
        _zones = memory.Allocate<byte>(capacity);
        _kept = memory.Allocate<Block>(capacity);
        _ranked = memory.Allocate<float>(capacity);
        (_maxValue, _levelPerSum) = (maxValue, Math.ScaleB(1.0 / BlockGrid.Side, -GrainEstimator.WorkingShift(maxValue)));
        for (int band = 0; band < Bands; band++)
        {
            // The mean magnitude of Gaussian noise is √(2/π) of its deviation.
            var (level, tap) = (band / 2, band % 2 == 0 ? Tap.Curve : Tap.Slope);
            int rows = BlockGrid.Side / 2 >> level;
            _sigmaPerSum[band] = _levelPerSum / rows / GrainNoise.WhiteGain(level, tap, tap) / Math.Sqrt(2 / Math.PI);
        }
    }

    /// <summary>The blocks that show the noise.</summary>
    public ReadOnlySpan<Block> Kept => new(_kept, _count);

    /// <summary>Where probes write a block. Every strip writes its own, top to bottom.</summary>
    public int* SumsOf(int number) => _sums + (number * BlockGrid.Sums);

    /// <summary>Keeps the blocks that show the noise. Clipping hides part of it, so clipped ones are a last resort.</summary>
    /// <param name="measured">How many blocks the probes wrote.</param>
    /// <param name="canClip">Whether the channel's level says how near black or white it is.</param>
    /// <param name="luma">Blocks on the same grid to take the brightness from, if not these.</param>
    public void Read(int measured, bool canClip, GrainBlocks? luma)
    {
        int clipped = Keep(measured, skipClipped: canClip, luma);
        if (clipped > 7 * _count)
        {
            Keep(measured, skipClipped: false, luma);
        }

        // What is left of a drawing is a few details, not noise.
        _count = 8 * _count < measured ? 0 : _count;
    }

    /// <summary>The mean spectrum of a zone's blocks that are about as quiet as its quietest tenth.</summary>
    /// <param name="zone">A zone, or <see cref="AnyZone"/>.</param>
    /// <param name="factors">What the blocks of each zone are multiplied by first.</param>
    /// <param name="spectrum">The result.</param>
    /// <returns>How many blocks those are, and their mean brightness from 0 to 1.</returns>
    [MethodImpl(AggressiveOptimization)]
    public (double Count, double Brightness) Flattest(int zone, double* factors, Span<double> spectrum)
    {
        int members = 0;
        foreach (var block in Kept)
        {
            _ranked[members] = (float)(block.Activity * factors[block.Zone]);
            members += zone == AnyZone || block.Zone == zone ? 1 : 0;
        }

        spectrum.Clear();
        if (members == 0)
        {
            return default;
        }

        double* totals = stackalloc double[Bands] { 0, 0, 0, 0, 0, 0 };
        double count = 0, levels = 0, perFloor = 1.0 / Ranking.Select(_ranked, members, members / 10);
        foreach (var block in Kept)
        {
            if (zone != AnyZone && block.Zone != zone)
            {
                continue;
            }

            double weight = Math.Min((1.4 - (block.Activity * factors[block.Zone] * perFloor)) * 4, 1);
            if (weight > 0)
            {
                int* sums = SumsOf(block.Number);
                count += weight;
                levels += weight * sums[BlockGrid.LevelSum];
                for (int band = 0; band < Bands; band++)
                {
                    totals[band] += weight * factors[block.Zone] * sums[band];
                }
            }
        }

        for (int band = 0; band < Bands; band++)
        {
            spectrum[band] = totals[band] * _sigmaPerSum[band] / count;
        }

        return (count, levels * _levelPerSum / count / (1 << Lane.BitLength(_maxValue)));
    }

    /// <summary>Returns how many blocks were skipped as clipped.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Keep(int measured, bool skipClipped, GrainBlocks? luma)
    {
        double* sigmas = stackalloc double[Bands];
        double perLevel = 1.0 / (1 << Lane.BitLength(_maxValue));

        // Fainter noise than this leaves dead samples by itself, at least in a picture that once had 8 bits.
        double leastOverlaid = 4 * _maxValue / 255.0;
        int clipped = _count = 0;
        for (int number = 0; number < measured; number++)
        {
            int* sums = SumsOf(number);
            for (int band = 0; band < Bands; band++)
            {
                sigmas[band] = sums[band] * _sigmaPerSum[band];
            }

            double level = sums[BlockGrid.LevelSum] * _levelPerSum;
            double live = 1 - (sums[BlockGrid.DeadCount] / (double)SamplesTested);
            _zones[number] = luma is not null ? luma._zones[number] : (byte)GrainNoise.ZoneOf(level * perLevel);

            // Borders and overlays are dead flat. A block that they partly cover has more dead samples than its noise allows.
            if (sigmas[1] <= 0.05 || (live < 0.875 && sigmas[1] > live * leastOverlaid))
            {
                continue;
            }

            if (skipClipped && Math.Min(level, _maxValue - level) < 1.5 * sigmas[0])
            {
                clipped++;
                continue;
            }

            double activity = (sigmas[0] / 2) + sigmas[1] + sigmas[2] + sigmas[3] + ((sigmas[4] + sigmas[5]) / 4);
            _kept[_count++] = new((float)activity, (ushort)number, _zones[number]);
        }

        return clipped;
    }

    /// <param name="Activity">Its bands added up, with less weight on those that hold little texture or few samples.</param>
    /// <param name="Number">Its place in the grid, which has at most 10 rows of 4,096.</param>
    /// <param name="Zone">Its brightness.</param>
    public readonly record struct Block(float Activity, ushort Number, byte Zone);
}
