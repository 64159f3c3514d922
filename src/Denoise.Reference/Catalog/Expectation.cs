namespace Denoise.Reference;

/// <summary>The reference's result for one input, which judges other results. Tolerances are for a single pass.</summary>
public sealed class Expectation
{
    private readonly Lazy<NearTie?>[] nearTies;

    internal Expectation(ReferenceFilter filter, ReferencePicture input, IReadOnlyDictionary<string, double>? values)
    {
        var settings = new ReferenceSettings(values);
        Output = filter.Apply(input, values);
        Tolerance = filter.ToleranceFor?.Invoke(input, settings) ?? filter.ToleranceAt(input.Channels[0].MaxValue);
        nearTies = [.. input.Channels.Select((_, channel) =>
            new Lazy<NearTie?>(() => settings.Passes == 1 ? filter.NearTies?.Invoke(input, settings, channel) : null))];
    }

    internal Expectation(ReferencePicture output, Tolerance tolerance, IEnumerable<NearTie> ofChannels) =>
        (Output, Tolerance, nearTies) = (output, tolerance, [.. ofChannels.Select(nearTie => new Lazy<NearTie?>(nearTie))]);

    public ReferencePicture Output { get; }

    public Tolerance Tolerance { get; }

    public Agreement Judge(Plane actual) => Judge(ReferencePicture.Gray(actual));

    public Agreement Judge(ReferencePicture actual)
    {
        Agreement total = default;
        for (int channel = 0; channel < Output.Channels.Count; channel++)
        {
            for (int y = 0; y < Output.Channels[channel].Height; y++)
            {
                for (int x = 0; x < Output.Channels[channel].Width; x++)
                {
                    total += Judge(channel, x, y, actual.Channels[channel][x, y]);
                }
            }
        }

        return total;
    }

    private Agreement Judge(int channel, int x, int y, double actual)
    {
        double expected = Output.Channels[channel][x, y];
        int error = (int)Math.Abs(actual - expected);
        var sample = default(Agreement) with { Samples = 1, Differing = error == 0 ? 0 : 1 };
        if (error <= Tolerance.Levels)
        {
            return sample with { LargestError = error };
        }

        return nearTies[channel].Value?.Invoke(x, y, actual) == true
            ? sample with { NearTies = 1 }
            : sample with
            {
                Faults = 1,
                LargestError = error,
                FirstFault = $"channel {channel} at ({x}, {y}) is {actual}, and the reference gives {expected}",
            };
    }
}
