namespace Denoise.FixedPoint;

/// <summary>A filter with its settings, or a chain of them. It is immutable, and fits any layout.</summary>
/// <remarks>
/// Amplitudes are on the 8-bit scale, may be fractional, and are scaled to the format's white. A <c>sigma</c> of null is
/// estimated from the frames. A value out of range throws <see cref="ArgumentException"/>.
/// </remarks>
public sealed partial class Filter
{
    internal Filter(params IReadOnlyList<Settings> links) => Links = links;

    internal IReadOnlyList<Settings> Links { get; }

    private CancellationToken Stop { get; init; }

    /// <summary>Reads a chain such as <c>switching-median:threshold=40,wiener:sigma=12</c>.</summary>
    /// <param name="spec">The chain. A backslash makes a following comma, colon or backslash part of a value.</param>
    /// <param name="readFile">Gives the text of a file that the chain names, for example <c>File.ReadAllText</c>.</param>
    /// <exception cref="FormatException">A filter, parameter or value is not valid. The message lists what is.</exception>
    public static Filter Parse(string spec, Func<string, string>? readFile = null)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return new Filter(FilterSpec.Parse(spec, FilterCatalog.All, readFile));
    }

    /// <summary>This filter, and then another on its rounded output.</summary>
    public Filter Then(Filter next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return new Filter([.. Links, .. next.Links]);
    }

    /// <summary>This filter applied from 1 to 100 times over.</summary>
    public Filter Repeat(int passes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(passes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(passes, Parameter.MostPasses);
        return new Filter([.. Enumerable.Repeat(Links, passes).SelectMany(links => links)]);
    }

    /// <summary>The chain as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => string.Join(',', Links);

    /// <summary>The same filter. If it is a long chain, it throws <see cref="OperationCanceledException"/> on request.</summary>
    internal Filter StoppedBy(CancellationToken stop) => new(Links) { Stop = stop };

    internal IReadOnlyList<Step> Steps(FrameLayout layout)
    {
        const int StepsBetweenChecks = 8;
        Step[] steps = [.. Links.SelectMany(link => link.Definition.Steps(link, layout))];
        for (int i = 2 * StepsBetweenChecks; Stop.CanBeCanceled && i < steps.Length; i += StepsBetweenChecks)
        {
            var step = steps[i];
            steps[i] = strip => new StoppableStage(step(strip), Stop);
        }

        return steps;
    }

    private static Filter Create(string name, params (string Name, double? Value)[] numbers) => Create(
        name,
        from number in numbers
        where number.Value.HasValue
        select (number.Name, Parameter.Format(number.Value!.Value), default(object)));

    private static Filter Create(string name, IEnumerable<(string Name, string Text, object? Value)> given)
    {
        try
        {
            return new Filter(new Settings(FilterCatalog.Find(name), given));
        }
        catch (FormatException invalid)
        {
            throw new ArgumentException(invalid.Message, invalid);
        }
    }
}
