namespace Denoise.Reference;

/// <summary>
/// For each block, the least and the most noise that its surroundings allow, where its brightness says otherwise.
/// </summary>
internal sealed class GrainRegions
{
    private const int WindowBlocks = 16;

    // One block may read this many times too low by chance.
    private const double Chance = 1.3;

    private readonly Dictionary<GrainBlock, double> _least = [], _most = [];
    private readonly ILookup<int, GrainBlock> _rows;
    private readonly Plane _shape;

    /// <param name="shape">What was measured.</param>
    /// <param name="all">Its blocks.</param>
    /// <param name="factors">For the blocks that show the noise, the factor that their brightness predicts.</param>
    /// <param name="spectrum">What that multiplies.</param>
    public GrainRegions(Plane shape, GrainBlock[] all, Dictionary<GrainBlock, double> factors, double[] spectrum)
    {
        (_shape, _rows) = (shape, all.ToLookup(block => block.Row));
        if (factors.Count == 0)
        {
            return;
        }

        // Windows overlap by half or more. They are flatter where the rows of blocks are far apart.
        int columns = shape.Width / GrainBlock.Side, height = Math.Min(GrainBlock.Spacing(shape) > 1 ? 2 : 4, _rows.Count);
        int width = Math.Min(WindowBlocks / height, columns);
        for (int top = 0; 2 * width * height >= WindowBlocks && top + height <= _rows.Count; top += Math.Max(height / 2, 1))
        {
            for (int left = 0; left + width <= columns; left += 2)
            {
                var window = Within(left, top, width, height);
                if (window.All(factors.ContainsKey))
                {
                    var around = Within(left - width, top - height, 3 * width, 3 * height);
                    Judge(window, around, window.Average(block => factors[block]), spectrum);
                }
            }
        }

        double proved = factors.Keys.Sum(block => Math.Pow(_least.GetValueOrDefault(block), 2));
        WhiteShare = proved > 0 ? proved / (proved + factors.Values.Sum(factor => Math.Pow(spectrum[3] * factor, 2))) : 0;
    }

    /// <summary>The share of the frame's noise power that the proved white noise has.</summary>
    public double WhiteShare { get; }

    public double Loudest => _least.Values.Append(0).Max();

    public double Quietest => _most.Values.Append(double.PositiveInfinity).Min();

    /// <summary>For each column of blocks near a row of samples: the proved white noise, and the greatest factor.</summary>
    public (double LeastSigma, double MostFactor)[] Near(int y) =>
    [
        .. _rows[GrainBlock.NearestRow(_shape, y)]
            .Select(block => (_least.GetValueOrDefault(block), _most.GetValueOrDefault(block, double.PositiveInfinity)))
            .DefaultIfEmpty((0, double.PositiveInfinity)),
    ];

    /// <summary>The level of the block that is nearest to the middle of one in a plane which may have fewer samples.</summary>
    public double LevelBeside(GrainBlock other, Plane otherShape)
    {
        var (x, y) = other.Middle(otherShape);
        int across = (int)Math.Round((double)_shape.Width / otherShape.Width);
        int down = (int)Math.Round((double)_shape.Height / otherShape.Height);
        GrainBlock[] row = [.. _rows[GrainBlock.NearestRow(_shape, y * down)]];
        return row[Math.Min(x * across / GrainBlock.Side, row.Length - 1)].Level;
    }

    /// <summary>Noise cannot be more than any band holds.</summary>
    private static double Room(double[] measured, double[] spectrum) =>
        spectrum[0] > 0 ? ((int[])[0, 1, 3]).Min(band => measured[band] / spectrum[band]) : double.PositiveInfinity;

    private GrainBlock[] Within(int left, int top, int width, int height) =>
        [.. Enumerable.Range(top, height).SelectMany(row => _rows[row].Take(Math.Max(left, 0)..(left + width)))];

    private void Judge(GrainBlock[] window, GrainBlock[] around, double factor, double[] spectrum)
    {
        // Noise fills every block alike, as print and stars do not. It goes on under the texture around the window.
        double[] mean = [.. spectrum.Select((_, band) => window.Average(block => block.Spectrum[band]))];
        double faintest = window.Min(block => block.Spectrum[0] + block.Spectrum[1]) / 2;
        double white = Math.Min(SpectrumShape.WhitePart(mean), Chance * faintest)
            * SpectrumShape.Ramp(window.Average(block => block.Fine.Calmest / block.Fine.Mean), 0.49, 0.53);
        white *= white > 0 ? SpectrumShape.Whiteness(mean) * SpectrumShape.Ramp(white / (spectrum[1] * factor), 1.2, 1.4) : 0;
        foreach (var block in white > 0 ? around : [])
        {
            _least[block] = Math.Max(_least.GetValueOrDefault(block), Math.Min(white, Chance * block.Spectrum[..2].Min()));
        }

        double room = Room(mean, spectrum), quieter = SpectrumShape.Ramp(room / factor, 0.8, 0.6);
        foreach (var block in quieter > 0 ? window : [])
        {
            double most = Math.Max(room / quieter, Room(block.Spectrum, spectrum));
            _most[block] = Math.Min(_most.GetValueOrDefault(block, most), most);
        }
    }
}
