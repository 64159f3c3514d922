namespace Denoise.Reference;

/// <summary>One channel of a picture, in native levels from 0 to <see cref="MaxValue"/>.</summary>
public sealed class Plane(int width, int height, int maxValue = 255)
{
    public int Width => width;

    public int Height => height;

    public int MaxValue => maxValue;

    /// <summary>Native levels per level of the 8-bit scale, on which every amplitude is given.</summary>
    public double Scale => maxValue / 255.0;

    /// <summary>An amplitude in native levels. Multiplying first keeps a whole result exact, so comparisons do not tip.</summary>
    public double Native(double amplitude) => amplitude * maxValue / 255;

    public double[] Samples { get; } = new double[width * height];

    /// <summary>Reading past an edge gives the edge's sample.</summary>
    public double this[int x, int y]
    {
        get => Samples[(Math.Clamp(y, 0, height - 1) * width) + Math.Clamp(x, 0, width - 1)];
        set => Samples[(y * width) + x] = value;
    }

    /// <summary>A plane of the same shape that holds <paramref name="sampleAt"/>(x, y).</summary>
    public Plane Map(Func<int, int, double> sampleAt)
    {
        var result = new Plane(width, height, maxValue);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                result[x, y] = sampleAt(x, y);
            }
        }

        return result;
    }

    /// <summary>A plane of the same shape that holds <paramref name="filter"/> of each sample's <see cref="Window"/>.</summary>
    public Plane MapWindows(Func<double[], double> filter) => Map((x, y) => filter(Window(x, y)));

    /// <summary>The 3×3 window about a sample, in reading order.</summary>
    public double[] Window(int x, int y) =>
    [
        this[x - 1, y - 1], this[x, y - 1], this[x + 1, y - 1],
        this[x - 1, y], this[x, y], this[x + 1, y],
        this[x - 1, y + 1], this[x, y + 1], this[x + 1, y + 1],
    ];

    /// <summary>Rounded half up and clamped to the levels.</summary>
    public Plane Quantized() => Map((x, y) => Math.Clamp(Math.Floor(this[x, y] + 0.5), 0, maxValue));
}
