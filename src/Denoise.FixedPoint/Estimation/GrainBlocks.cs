namespace Denoise.FixedPoint;

/// <summary>One frame's measured blocks, each as the white noise that would explain each of its bands.</summary>
internal sealed class GrainBlocks(int capacity, int maxValue)
{
    public const int AnyZone = -1;

    private const int Bands = GrainNoise.Bands;

    private readonly float[] _spectra = new float[capacity * Bands];
    private readonly float[] _activities = new float[capacity];
    private readonly float[] _ranked = new float[capacity];
    private readonly byte[] _zoneBySlot = new byte[capacity];
    private readonly byte[] _zones = new byte[capacity];
    private int _count;

    public long Bytes => capacity * ((sizeof(float) * (Bands + 2)) + 2L);

    /// <summary>The brightness zone of each block that is in use.</summary>
    public ReadOnlySpan<byte> Zones => _zones.AsSpan(0, _count);

    /// <summary>Keeps the blocks that show the noise. Dead flat ones are borders or overlays, and clipped ones a last resort.</summary>
    /// <param name="sums">What the probes wrote.</param>
    /// <param name="canClip">Whether the channel's level says how near black or white it is.</param>
    /// <param name="luma">Blocks on the same grid to take the brightness from, if not these.</param>
    public void Read(ReadOnlySpan<int> sums, bool canClip, GrainBlocks? luma)
    {
        int clipped = Keep(sums, canClip, luma);
        if (clipped > 7 * _count)
        {
            Keep(sums, skipClipped: false, luma);
        }
    }

    /// <summary>Divides each block by the factor of its zone.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Level(ReadOnlySpan<double> byBrightness)
    {
        for (int block = 0; block < _count; block++)
        {
            float factor = (float)(1 / byBrightness[_zones[block]]);
            _activities[block] *= factor;
            foreach (ref float sigma in _spectra.AsSpan(block * Bands, Bands))
            {
                sigma *= factor;
            }
        }
    }

    /// <summary>The mean spectrum of a zone's blocks that are about as quiet as its quietest tenth. Returns how many those are.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Flattest(int zone, Span<double> spectrum)
    {
        int members = 0;
        for (int block = 0; block < _count; block++)
        {
            _ranked[members] = _activities[block];
            members += zone == AnyZone || _zones[block] == zone ? 1 : 0;
        }

        spectrum.Clear();
        if (members == 0)
        {
            return 0;
        }

        double count = 0, perFloor = 1.0 / Select(_ranked.AsSpan(0, members), members / 10);
        for (int block = 0; block < _count; block++)
        {
            if (zone == AnyZone || _zones[block] == zone)
            {
                double weight = Math.Clamp((1.4 - (_activities[block] * perFloor)) * 4, 0, 1);
                count += weight;
                for (int band = 0; band < Bands; band++)
                {
                    spectrum[band] += weight * _spectra[(block * Bands) + band];
                }
            }
        }

        foreach (ref double sum in spectrum)
        {
            sum /= count;
        }

        return count;
    }

    /// <summary>The value that sorting would put at an index, by Hoare's selection.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static float Select(Span<float> values, int index)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            float pivot = values[index];
            int left = low, right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (low, high) = (right < index ? left : low, index < left ? right : high);
        }

        return values[index];
    }

    /// <summary>Returns how many blocks were skipped as clipped.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Keep(ReadOnlySpan<int> sums, bool skipClipped, GrainBlocks? luma)
    {
        // The mean magnitude of Gaussian noise is √(2/π) of its deviation.
        double perSample = Math.ScaleB(1.0 / BlockGrid.Side, -GrainEstimator.WorkingShift(maxValue));
        Span<float> perSum = stackalloc float[Bands];
        for (int band = 0; band < Bands; band++)
        {
            var (level, tap) = (band / 2, band % 2 == 0 ? Tap.Curve : Tap.Slope);
            perSum[band] = (float)(perSample / (BlockGrid.Side / 2 >> level) / GrainNoise.WhiteGain(level, tap, tap) / Math.Sqrt(2 / Math.PI));
        }

        int clipped = _count = 0;
        double perLevel = 1.0 / (1 << Lane.BitLength(maxValue));
        for (int slot = 0; slot < sums.Length / BlockGrid.Sums; slot++)
        {
            var spectrum = _spectra.AsSpan(_count * Bands, Bands);
            for (int band = 0; band < Bands; band++)
            {
                spectrum[band] = sums[(slot * BlockGrid.Sums) + band] * perSum[band];
            }

            double level = sums[(slot * BlockGrid.Sums) + BlockGrid.LevelSum] * perSample;
            _zones[_count] = _zoneBySlot[slot] = luma?._zoneBySlot[slot] ?? (byte)GrainNoise.ZoneOf(level * perLevel);
            _activities[_count] = (spectrum[0] / 2) + spectrum[1] + spectrum[2] + spectrum[3] + ((spectrum[4] + spectrum[5]) / 4);
            if (spectrum[1] > 0.05)
            {
                bool isClipped = skipClipped && Math.Min(level, maxValue - level) < 1.5 * spectrum[0];
                (clipped, _count) = isClipped ? (clipped + 1, _count) : (clipped, _count + 1);
            }
        }

        return clipped;
    }
}
