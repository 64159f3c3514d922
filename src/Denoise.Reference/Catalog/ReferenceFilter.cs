namespace Denoise.Reference;

/// <summary>A frame of a video, and for each channel what the program under test chose in it, if that is known.</summary>
public sealed record VideoFrame(ReferencePicture Picture, IReadOnlyList<MeanChoices> Choices);

/// <summary>One filter in double precision, and how closely fixed point must follow it.</summary>
/// <param name="Name">The filter's name in a chain.</param>
/// <param name="Pass">One pass over a picture. It need not round.</param>
public sealed record ReferenceFilter(string Name, Func<ReferencePicture, ReferenceSettings, ReferencePicture> Pass)
{
    /// <summary>For one pass at 8 bits.</summary>
    public Tolerance At8Bits { get; init; } = Tolerance.OneLevel;

    /// <summary>For one pass at 9 to 16 bits.</summary>
    public Tolerance AtDepth { get; init; } = Tolerance.OneLevel;

    /// <summary>Takes the place of both, for a filter whose precision follows its input.</summary>
    public Func<ReferencePicture, ReferenceSettings, Tolerance>? ToleranceFor { get; init; }

    /// <summary>Makes the near-tie check for one channel of an input, where the filter has decisions that can tip.</summary>
    public Func<ReferencePicture, ReferenceSettings, int, NearTie>? NearTies { get; init; }

    /// <summary>For a filter that remembers frames, what it makes of each frame of a video, in one pass.</summary>
    public Func<IEnumerable<VideoFrame>, ReferenceSettings, IEnumerable<Expectation>>? OverFrames { get; init; }

    /// <summary>A filter that treats each channel alone.</summary>
    public static ReferenceFilter PerChannel(
        string name, Func<Plane, ReferenceSettings, Plane> pass, Func<Plane, ReferenceSettings, NearTie>? nearTie = null) =>
        new(name, (picture, settings) => picture.MapChannels(channel => pass(channel, settings)))
        {
            NearTies = nearTie is null ? null : (picture, settings, channel) => nearTie(picture.Channels[channel], settings),
        };

    public Tolerance ToleranceAt(int maxValue) => maxValue <= byte.MaxValue ? At8Bits : AtDepth;

    /// <summary>Every pass, each rounded half up and clamped.</summary>
    public ReferencePicture Apply(ReferencePicture input, IReadOnlyDictionary<string, double>? values = null)
    {
        var settings = new ReferenceSettings(values);
        for (int pass = 0; pass < settings.Passes; pass++)
        {
            input = input with { Channels = [.. Pass(input, settings).Channels.Select(channel => channel.Quantized())] };
        }

        return input;
    }

    public Plane Apply(Plane input, IReadOnlyDictionary<string, double>? values = null) =>
        Apply(ReferencePicture.Gray(input), values).Channels[0];

    /// <summary>Runs the reference on an input, ready to judge what other code makes of the same input.</summary>
    public Expectation Expect(ReferencePicture input, IReadOnlyDictionary<string, double>? values = null) =>
        new(this, input, values);
}
