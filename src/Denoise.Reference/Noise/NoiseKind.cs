namespace Denoise.Reference;

/// <summary>A setting of a noise model, with its default and range.</summary>
public sealed record NoiseParameter(string Name, double Default, double Min, double Max);

/// <summary>What a noise model makes of one sample of a plane, given its settings in their declared order.</summary>
public delegate double Corruption(double sample, Plane plane, double[] settings, SeededRandom random);

/// <summary>One noise model. Amplitudes are on the 8-bit scale.</summary>
public sealed record NoiseKind(string Name, string Summary, IReadOnlyList<NoiseParameter> Parameters, Corruption Corrupt)
{
    /// <summary>Whether it strikes the same samples in every frame, as a sensor's defects do.</summary>
    public bool IsFixedPattern { get; init; }

    /// <summary>For noise that whole lines share, the line of a sample at (x, y). Its samples all get the same draws.</summary>
    public Func<int, int, int>? LineAt { get; init; }

    public static IReadOnlyList<NoiseKind> All { get; } =
    [
        new("gaussian", "adds white Gaussian noise", [new("sigma", 15, 0, 255)], AddGaussian),

        new("salt-pepper", "sets a share of the samples to black or white", [new("density", 0.1, 0, 1)],
            (sample, plane, set, random) => random.Chance(set[0]) ? random.Level(1) * plane.MaxValue : sample),

        new("impulse", "sets a share of the samples to random levels", [new("density", 0.1, 0, 1)],
            (sample, plane, set, random) => random.Chance(set[0]) ? random.Level(plane.MaxValue) : sample),

        new("bit-errors", "flips each bit with probability p", [new("p", 0.01, 0, 1)], FlipBits),

        new("alpha-stable", "adds heavy-tailed noise", [new("alpha", 1.5, 0.1, 2), new("scale", 10, 0, 255)],
            (sample, plane, set, random) => sample + (plane.Native(set[1]) * random.Stable(set[0]))),

        new("shot", "counts photons, so many at white", [new("photons", 100, 1, 1_000_000)],
            (sample, plane, set, random) => random.Poisson(sample / plane.MaxValue * set[0]) / set[0] * plane.MaxValue),

        new("hot-pixels", "raises the same samples in every frame, by a quarter of the range or more",
            [new("density", 0.001, 0, 1)],
            (sample, plane, set, random) =>
                random.Chance(set[0]) ? sample + (plane.MaxValue * (0.25 + (0.75 * random.Uniform()))) : sample)
        {
            IsFixedPattern = true,
        },

        new("row-bands", "adds an offset to each row, new in every frame", [new("sigma", 4, 0, 255)], AddGaussian)
        {
            LineAt = (_, y) => y,
        },

        new("column-stripes", "adds an offset to each column, the same in every frame", [new("sigma", 4, 0, 255)], AddGaussian)
        {
            IsFixedPattern = true,
            LineAt = (x, _) => x,
        },
    ];

    /// <summary>The model with its defaults, as it is written in a spec.</summary>
    public string Usage => Name + string.Concat(Parameters.Select(parameter => $":{parameter.Name}={parameter.Default}"));

    private static double AddGaussian(double sample, Plane plane, double[] settings, SeededRandom random) =>
        sample + (plane.Native(settings[0]) * random.Gaussian());

    private static double FlipBits(double sample, Plane plane, double[] settings, SeededRandom random)
    {
        int level = (int)sample;
        for (int bit = 1; bit <= plane.MaxValue; bit <<= 1)
        {
            level ^= random.Chance(settings[0]) ? bit : 0;
        }

        return level;
    }
}
