using static Denoise.FixedPoint.PaddedRows;

namespace Denoise.FixedPoint;

/// <summary>
/// The noise round each sample of one colour, from the differences between diagonal neighbours in 24 columns and 16 rows.
/// </summary>
/// <remarks>
/// It takes medians of medians, which stars, edges and impulses up to about a fifth of the samples do not move. It is renewed
/// for each band of rows, from that band and the one above, and is held as a sum of four medians.
/// </remarks>
internal sealed unsafe class LocalNoise<T, V>
    where T : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>The rows of one colour in a band.</summary>
    public const int BandRows = 8;

    /// <summary>How many samples to each side it reads.</summary>
    public const int Reach = 13;

    /// <summary>Takes a sum to the deviation of white Gaussian noise. Measured on such noise, it is 16.5.</summary>
    public const int DeviationPerSumQ6 = 16;

    // Each stage takes groups that lie side by side: 4 columns, 3 such groups, and 2 of those.
    private const int GroupColumns = 4, HalfWindow = 6;

    private readonly RowRing _medians;
    private readonly T* _scratch;
    private readonly int _phase, _width, _white;

    public LocalNoise(Channel channel)
    {
        (_phase, _width, _white) = (channel.Name == 'O' ? 1 : 0, channel.Width, channel.MaxValue);
        _medians = channel.PaddedRing(2);
        var rows = channel.PaddedRing(2);
        _scratch = (T*)rows[0];
        Sums = (T*)rows[1];
    }

    /// <summary>A sum for each sample of a row in the current band.</summary>
    public T* Sums { get; }

    public int DeviationQ6(int x) => DeviationPerSumQ6 * (int)Lane.Extend(Sums[x]);

    /// <summary>Takes a deviation in native levels for every sample, instead of measuring.</summary>
    public void Assume(double deviation) => new Span<T>(Sums, _width).Fill(
        Lane.Truncate<T>((long)Math.Min((deviation * Neighborhood<T>.OneQ6 / DeviationPerSumQ6) + 0.5, _white)));

    /// <summary>Measures a new band if row y of the sensor begins one, and returns whether it did.</summary>
    /// <param name="rows">The sensor's rows, to the end of the band.</param>
    /// <param name="y">Each row of this colour in turn.</param>
    /// <param name="height">The sensor's rows, if its last has come.</param>
    /// <param name="countStep">The levels from one count to the next. No median is taken to be less.</param>
    /// <param name="isCrowded">Whether hot pixels are so dense that they spoil some medians, and the lowest is taken.</param>
    public bool Follow(SensorRows<T> rows, int y, int height, int countStep, bool isCrowded = false)
    {
        int spacing = rows.Spacing, band = y / spacing / BandRows;
        if (y / spacing % BandRows != 0 || _width == 0)
        {
            return false;
        }

        T* medians = (T*)_medians[band], earlier = (T*)_medians[Math.Max(band - 1, 0)];
        Sweep(new Differences(Row(0), Row(1) - 1, Row(2), Row(3) + 1, Row(4), Row(5) - 1, Row(6), Row(7) + 1), medians, 2);
        Sweep(new ThirdOfFour(medians), _scratch, GroupColumns);
        Sweep(new MedianOfThree(_scratch, countStep), medians, HalfWindow);
        Sweep(new SumOfFour(medians, earlier, _white, isCrowded), Sums, 0);
        return true;

        T* Row(int down) => rows[_phase, Reflect(y + (down * spacing), height)];
    }

    private void Sweep<TKernel>(in TKernel kernel, T* made, int border)
        where TKernel : struct, IPaddedKernel<V>
    {
        PaddedRowDriver.Sweep<T, V, TKernel>(kernel, made, _width);
        Mirror(made, _width, border);
    }

    /// <summary>
    /// The second smallest difference of four pairs of rows. Where black has clipped the noise, a pair that is all black says
    /// nothing about it, so beside one it is the third, or twice the second if that is less.
    /// </summary>
    private readonly struct Differences(T* a, T* belowA, T* b, T* belowB, T* c, T* belowC, T* d, T* belowD) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x)
        {
            V darkest = V.Load(a + x) | V.Load(belowA + x);
            V first = Apart(a + x, belowA + x, ref darkest), second = Apart(b + x, belowB + x, ref darkest);
            V third = Apart(c + x, belowC + x, ref darkest), fourth = Apart(d + x, belowD + x, ref darkest);
            Sorting.Sort(ref first, ref second, ref third, ref fourth);
            return V.Select(V.Equal(darkest, default), V.Min(third, V.AddOrFull(second, second)), second);
        }

        [MethodImpl(AggressiveInlining)]
        private static V Apart(T* upper, T* lower, ref V darkest)
        {
            V one = V.Load(upper), other = V.Load(lower);
            darkest = V.Min(darkest, one | other);
            return V.Distance(one, other);
        }
    }

    private readonly struct ThirdOfFour(T* row) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x)
        {
            V first = V.Load(row + x - 1), second = V.Load(row + x), third = V.Load(row + x + 1), fourth = V.Load(row + x + 2);
            Sorting.Sort(ref first, ref second, ref third, ref fourth);
            return third;
        }
    }

    private readonly struct MedianOfThree(T* row, int least) : IPaddedKernel<V>
    {
        private readonly V _least = V.Of(least);

        [MethodImpl(AggressiveInlining)]
        public V At(nint x) =>
            V.Max(Sorting.Median(V.Load(row + x - GroupColumns), V.Load(row + x), V.Load(row + x + GroupColumns)), _least);
    }

    // The largest counts twice and the smallest not at all, so that the noisy side of a boundary is not taken for quiet. A sum
    // that saturates stands for noise of a quarter of white, in which nothing stands out.
    private readonly struct SumOfFour(T* band, T* earlier, int white, bool isCrowded) : IPaddedKernel<V>
    {
        private readonly V _white = V.Of(white);

        [MethodImpl(AggressiveInlining)]
        public V At(nint x)
        {
            V first = V.Load(band + x - HalfWindow), second = V.Load(band + x + HalfWindow);
            V third = V.Load(earlier + x - HalfWindow), fourth = V.Load(earlier + x + HalfWindow);
            Sorting.Sort(ref first, ref second, ref third, ref fourth);
            V sum = isCrowded
                ? V.ScaleOrFull(first, 4 * 16)
                : V.AddOrFull(V.AddOrFull(second, third), V.AddOrFull(fourth, fourth));
            return V.Min(sum, _white);
        }
    }
}
