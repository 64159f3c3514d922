using static Denoise.FixedPoint.PaddedRows;

namespace Denoise.FixedPoint;

/// <summary>
/// Holds the rows of one channel or of a whole mosaic, follows their noise, and lists the pixels that stand out.
/// </summary>
internal sealed unsafe class HotPixelSuspects<T, V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly LocalNoise<T, V>[] _noise;

    // For each colour, a row of what the screen asks.
    private readonly RowRing _leastExcess;
    private readonly Marks<T, V> _marks;
    private readonly CountStep? _countStep;
    private readonly bool _measuresNoise, _findsDots;
    private readonly byte _screenGainQ4;

    /// <param name="channels">One channel, or a mosaic's four in reading order.</param>
    /// <param name="options">The settings.</param>
    /// <param name="countStep">Null for bytes, and where the noise is given.</param>
    public HotPixelSuspects(Channel[] channels, HotPixelOptions options, CountStep? countStep)
    {
        Rows = new(channels, LagOf(channels));
        _noise = [.. channels.Select(channel => new LocalNoise<T, V>(channel))];
        _leastExcess = channels[0].PaddedRing(channels.Length);
        (_marks, _countStep, _measuresNoise) = (new(channels[0]), countStep, options.Sigma is null);
        _findsDots = channels[0].Strip.Format.Model == ColorModel.Rgb;
        double deviationsPerSum = (double)LocalNoise<T, V>.DeviationPerSumQ6 / Neighborhood<T>.OneQ6;
        _screenGainQ4 = (byte)Math.Min(16 * HotPixelTuning.ScreenShare * options.Deviations * deviationsPerSum, byte.MaxValue);
        for (int color = 0; options.Sigma is { } given && color < channels.Length; color++)
        {
            _noise[color].Assume(Math.Max(channels[color].Levels(given), 1));
        }
    }

    public SensorRows<T> Rows { get; }

    /// <summary>How many rows must have come after a row before it is asked about.</summary>
    public static int LagOf(Channel[] channels) => LocalNoise<T, V>.BandRows * SensorRows<T>.SpacingOf(channels);

    /// <summary>How many samples to each side are read. Letters are not sought in a mosaic.</summary>
    public static int ReachOf(Channel[] channels) =>
        Math.Max(LocalNoise<T, V>.Reach, SensorRows<T>.SpacingOf(channels) == 1 ? SensorRows<T>.RowRadius : 0);

    /// <summary>The suspects among one phase's samples of a row. Ask about every row in turn.</summary>
    public ReadOnlySpan<int> Find(int phase, int y, int height)
    {
        int spacing = Rows.Spacing, width = Rows.WidthOf(phase), color = Rows.ColorOf(phase, y);
        T* leastExcess = (T*)_leastExcess[color];
        if (_measuresNoise ? _noise[color].Follow(Rows, y, height, _countStep?.Levels ?? 1) : y < spacing && width > 0)
        {
            PaddedRowDriver.Sweep<T, V, Scaled>(new(_noise[color].Sums, _screenGainQ4), leastExcess, width);
        }

        var rows = new FiveRows<T>
        {
            Above = Rows[phase, Reflect(y - spacing, height)],
            Middle = Rows[phase, y],
            Below = Rows[phase, Reflect(y + spacing, height)],
        };
        return _marks.Find(new HotPixelScreen<T, V>(rows, leastExcess, _findsDots), width);
    }

    /// <summary>The deviation of the noise at a sample of the row that was last asked about.</summary>
    public int NoiseQ6(int phase, int x, int y) => _noise[Rows.ColorOf(phase, y)].DeviationQ6(x);

    /// <summary>The pixels round a suspect, negated if it is dark.</summary>
    public Neighborhood<T> Around(int phase, int x, int y, int height)
    {
        var at = Rows.Around(phase, x, y, height);
        at.IsNegative = at[0, 0] < at.MedianOfNearest();
        return at;
    }

    private readonly struct Scaled(T* sums, byte gainQ4) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => V.ScaleOrFull(V.Load(sums + x), gainQ4);
    }
}
