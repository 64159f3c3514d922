namespace Denoise.FixedPoint;

/// <summary>An entry of the catalogue of filters.</summary>
/// <param name="name">As written in a spec.</param>
/// <param name="summary">One line for help: what it does, or what it is for.</param>
/// <param name="parameters">All but <c>passes</c>, which every filter takes.</param>
/// <param name="steps">The steps of one pass. Throws <see cref="ArgumentException"/> for a layout that it does not fit.</param>
internal sealed class FilterDefinition(
    string name, string summary, Parameter[] parameters, Func<Settings, FrameLayout, IEnumerable<Step>> steps)
{
    public string Name => name;

    public string Summary => summary;

    public IReadOnlyList<Parameter> Parameters { get; } = [.. parameters, Parameter.Passes];

    /// <summary>What is wrong with a combination of values that are each valid, or null.</summary>
    public Func<Settings, string?>? Validate { get; init; }

    public string Usage => string.Join(", ", Parameters.Select(parameter => $"{parameter.Name} ({parameter.Accepts})"));

    /// <summary>
    /// The steps of a filter that treats each channel alone, on lanes of the given types for 8 bits and for more.
    /// </summary>
    public static IEnumerable<Step> PerChannel<TFilter, TShallow, TDeep>(Settings settings, FrameLayout layout)
        where TFilter : struct, IChannelFilter
        where TShallow : unmanaged
        where TDeep : unmanaged =>
        [strip => strip.EachChannel(channel => channel.Build<TFilter, TShallow, TDeep>(settings))];

    public Parameter? ParameterCalled(string typed) => Parameters.FirstOrDefault(known => Names.Match(known.Name, typed));

    public IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
        Enumerable.Range(0, (int)settings[Parameter.Passes.Name]).SelectMany(_ => steps(settings, layout));
}
