using static Denoise.FixedPoint.GrainTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// For each block, the least and the most noise that its own surroundings allow, where those differ from what its brightness
/// predicts. A region is then filtered about as it would be alone. Under uniform noise and shot noise no bound is set.
/// </summary>
internal sealed unsafe class RegionalBounds(BlockGrid grid, WorkingMemory memory)
{
    private readonly float* _least = memory.Allocate<float>(grid.Capacity);
    private readonly float* _most = memory.Allocate<float>(grid.Capacity);
    private int _rows;

    public BlockGrid Grid => grid;

    /// <summary>The blocks that may have a bound: none, or all that were measured.</summary>
    public int Count { get; private set; }

    /// <summary>The greatest <see cref="LeastSigma"/>.</summary>
    public double Loudest { get; private set; }

    /// <summary>The smallest <see cref="MostFactor"/>.</summary>
    public double Quietest { get; private set; }

    /// <summary>The white noise that is proved around a block, in native levels, or 0.</summary>
    public double LeastSigma(int number) => _least[number];

    /// <summary>The most that the spectrum can be multiplied by around a block. It may be infinite.</summary>
    public double MostFactor(int number) => _most[number];

    public void Clear() => (Count, Loudest, Quietest) = (0, 0, double.PositiveInfinity);

    /// <summary>Sets the bounds, and returns the share of the frame's noise power that the proved white noise has.</summary>
    public double Fit(GrainBlocks blocks, GrainNoise noise)
    {
        Clear();
        _rows = blocks.Measured / grid.Columns;
        new Span<float>(_least, blocks.Measured).Clear();
        new Span<float>(_most, blocks.Measured).Fill(float.PositiveInfinity);

        double* factors = stackalloc double[GrainNoise.Zones];
        noise.ByBrightness.CopyTo(new Span<double>(factors, GrainNoise.Zones));

        // Windows overlap by half or more. They are flatter where the rows of blocks are far apart.
        int height = Math.Min(grid.IsSparse ? 2 : 4, _rows), width = Math.Min(WindowBlocks / height, grid.Columns);
        for (int top = 0; 2 * width * height >= WindowBlocks && top + height <= _rows; top += Math.Max(height / 2, 1))
        {
            for (int left = 0; left + width <= grid.Columns; left += 2)
            {
                Judge(blocks, noise, factors, new(left, top, left + width, top + height));
            }
        }

        double proved = 0, predicted = 0;
        for (int i = 0; Loudest > 0 && i < blocks.Kept.Length; i++)
        {
            int number = blocks.Kept[i].Number;
            double middle = noise.Spectrum[GrainNoise.MiddleBand] * noise.ByBrightness[blocks.Zone(number)];
            (proved, predicted) = (proved + (LeastSigma(number) * LeastSigma(number)), predicted + (middle * middle));
        }

        return proved > 0 ? proved / (proved + predicted) : 0;
    }

    /// <summary>Noise cannot be more than any band holds.</summary>
    private static double Room(double first, double second, double middle, double[] spectrum) => spectrum[0] > 0
        ? Math.Min(Math.Min(first / spectrum[0], second / spectrum[1]), middle / spectrum[GrainNoise.MiddleBand])
        : double.PositiveInfinity;

    [MethodImpl(AggressiveOptimization)]
    private void Judge(GrainBlocks blocks, GrainNoise noise, double* factors, Area window)
    {
        double first = 0, second = 0, middle = 0, factor = 0, evenness = 0, faintest = double.PositiveInfinity;
        for (int row = window.Top; row < window.Bottom; row++)
        {
            for (int number = (row * grid.Columns) + window.Left; number < (row * grid.Columns) + window.Right; number++)
            {
                if (blocks.Zone(number) < 0)
                {
                    return;
                }

                double ownFirst = blocks.Sigma(number, 0), ownSecond = blocks.Sigma(number, 1);
                (first, second, middle) =
                    (first + ownFirst, second + ownSecond, middle + blocks.Sigma(number, GrainNoise.MiddleBand));
                factor += factors[blocks.Zone(number)];
                evenness += blocks.Evenness(number);
                faintest = ownFirst + ownSecond < faintest ? ownFirst + ownSecond : faintest;
            }
        }

        int count = (window.Right - window.Left) * (window.Bottom - window.Top);
        ReadOnlySpan<double> mean = [first / count, second / count, 0, middle / count];
        factor /= count;

        // Noise fills every block alike, as print and stars do not.
        double white = Math.Min(Spectra.WhitePart(mean), BlockChance * faintest / 2) * Even.At(evenness / count);
        white *= white > 0 ? Spectra.Whiteness(mean) * Louder.At(white / (noise.Spectrum[1] * factor)) : 0;
        if (white > 0)
        {
            Raise(blocks, window, white);
        }

        double room = Room(mean[0], mean[1], mean[GrainNoise.MiddleBand], noise.Spectrum), quieter = Quieter.At(room / factor);
        if (quieter > 0)
        {
            Lower(blocks, noise, window, room / quieter);
        }
    }

    // The noise goes on under the texture around the window, as far as each block has room for it.
    private void Raise(GrainBlocks blocks, Area window, double white)
    {
        int across = window.Right - window.Left, down = window.Bottom - window.Top;
        for (int row = Math.Max(window.Top - down, 0); row < Math.Min(window.Bottom + down, _rows); row++)
        {
            for (int column = Math.Max(window.Left - across, 0); column < Math.Min(window.Right + across, grid.Columns); column++)
            {
                int number = (row * grid.Columns) + column;
                double own = BlockChance * Math.Min(blocks.Sigma(number, 0), blocks.Sigma(number, 1));
                _least[number] = Math.Max(_least[number], (float)Math.Min(white, own));
                (Count, Loudest) = (blocks.Measured, Math.Max(Loudest, _least[number]));
            }
        }
    }

    private void Lower(GrainBlocks blocks, GrainNoise noise, Area window, double most)
    {
        for (int row = window.Top; row < window.Bottom; row++)
        {
            for (int number = (row * grid.Columns) + window.Left; number < (row * grid.Columns) + window.Right; number++)
            {
                double own =
                    Room(blocks.Sigma(number, 0), blocks.Sigma(number, 1), blocks.Sigma(number, GrainNoise.MiddleBand),
                        noise.Spectrum);
                _most[number] = Math.Min(_most[number], (float)Math.Max(most, own));
                (Count, Quietest) = (blocks.Measured, Math.Min(Quietest, _most[number]));
            }
        }
    }

    /// <summary>Columns and measured rows of blocks. The right and the bottom one are not in it.</summary>
    private readonly record struct Area(int Left, int Top, int Right, int Bottom);
}
