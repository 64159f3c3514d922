using System.Globalization;

namespace Denoise.Reference;

/// <summary>Seeded noise models, applied in turn. Each rounds and clamps its result.</summary>
public sealed class NoiseChain
{
    private readonly (NoiseKind Kind, double[] Settings)[] steps;

    private NoiseChain((NoiseKind, double[])[] steps) => this.steps = steps;

    /// <summary>Reads a spec such as <c>gaussian:sigma=15,salt-pepper:density=0.1</c>, or <c>gaussian:15</c>.</summary>
    /// <exception cref="FormatException">The message lists what is valid.</exception>
    public static NoiseChain Parse(string spec) => new([.. spec.Split(',').Select(ParseStep)]);

    /// <summary>A noisy copy. Each channel and frame of one seed gets noise of its own.</summary>
    public Plane Apply(Plane clean, long seed, int channel = 0, long frame = 0)
    {
        Plane noisy = clean.Quantized();
        double[] samples = noisy.Samples;
        for (int step = 0; step < steps.Length; step++)
        {
            (NoiseKind kind, double[] settings) = steps[step];
            long draw = kind.IsFixedPattern ? 0 : frame;
            var random = SeededRandom.For(seed, step, channel, draw);
            for (int i = 0; i < samples.Length; i++)
            {
                if (kind.LineAt?.Invoke(i % noisy.Width, i / noisy.Width) is { } line)
                {
                    random = SeededRandom.For(seed, step, channel, draw, line);
                }

                samples[i] = Math.Clamp(Math.Floor(kind.Corrupt(samples[i], noisy, settings, random) + 0.5), 0, noisy.MaxValue);
            }
        }

        return noisy;
    }

    public ReferencePicture Apply(ReferencePicture clean, long seed, long frame = 0) =>
        clean with { Channels = [.. clean.Channels.Select((plane, channel) => Apply(plane, seed, channel, frame))] };

    private static (NoiseKind, double[]) ParseStep(string step)
    {
        string[] parts = step.Split(':', StringSplitOptions.TrimEntries);
        NoiseKind kind = NoiseKind.All.FirstOrDefault(kind => kind.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException(
                $"There is no noise called '{parts[0]}'. Use {string.Join(", ", NoiseKind.All.Select(kind => kind.Usage))}.");

        var given = new double?[kind.Parameters.Count];
        for (int position = 0; position < parts.Length - 1; position++)
        {
            string[] pair = parts[position + 1].Split('=', 2, StringSplitOptions.TrimEntries);
            int index = pair.Length == 1
                ? position
                : kind.Parameters.TakeWhile(known => !known.Name.Equals(pair[0], StringComparison.OrdinalIgnoreCase)).Count();
            if (index >= given.Length)
            {
                throw new FormatException($"{kind.Name} has no setting '{pair[0]}'. Write it like {kind.Usage}.");
            }

            given[index] = given[index] is null
                ? ParseValue(kind, kind.Parameters[index], pair[^1])
                : throw new FormatException($"{kind.Name} is given {kind.Parameters[index].Name} twice. Keep one.");
        }

        return (kind, [.. kind.Parameters.Select((parameter, index) => given[index] ?? parameter.Default)]);
    }

    private static double ParseValue(NoiseKind kind, NoiseParameter parameter, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= parameter.Min && value <= parameter.Max
            ? value
            : throw new FormatException(
                $"{kind.Name}: {parameter.Name} is a number from {parameter.Min} to {parameter.Max}, not '{text}'.");
}
