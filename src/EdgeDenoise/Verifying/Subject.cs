using System.Globalization;
using Denoise.FixedPoint;
using Denoise.Reference;

namespace EdgeDenoise.Verifying;

/// <summary>One filter with its settings, in fixed point and as its reference.</summary>
internal sealed class Subject(string name, Settings settings)
{
    private const string MapParameter = "map";
    private const int GeneratedMapSide = 128;

    public string Name => name;

    /// <summary>A filter with its defaults. One that needs a defect map gets lone defects, pairs and clusters.</summary>
    public static Subject WithDefaults(FilterDefinition filter)
    {
        if (!filter.Parameters.Any(parameter => parameter.Name == MapParameter))
        {
            return new(filter.Name, new Settings(filter, []));
        }

        var random = new SeededRandom(1);
        var side = Enumerable.Range(0, GeneratedMapSide);
        var defects = side.SelectMany(y => side.Select(x => (x, y))).Where(at => random.Chance(at.x < 12 ? 0.7 : 0.05));
        return new(filter.Name, WithMap(filter, new DefectMap(GeneratedMapSide, GeneratedMapSide, [.. defects])));
    }

    /// <summary>The two sides for frames of a layout. A defect map is cut to fit them.</summary>
    public (Filter Filter, ReferenceFilter Reference) For(FrameLayout layout)
    {
        if (!settings.Has(MapParameter))
        {
            return (new Filter(settings), ReferenceCatalog.Get(settings.Definition.Name));
        }

        // The first pixel stays sound, or a tiny frame might have none to repair from.
        var listed = settings.Get<DefectMap>(MapParameter).Pixels;
        (int X, int Y)[] defects = [.. listed.Where(at => at != (0, 0) && at.X < layout.Width && at.Y < layout.Height)];
        var reference = new ReferenceFilter(name, (picture, _) => DefectsReference.Apply(picture, defects))
        {
            ToleranceFor = (_, _) => Tolerance.Exact,
        };
        return (new Filter(WithMap(settings.Definition, new DefectMap(layout.Width, layout.Height, defects))), reference);
    }

    /// <summary>The settings as the reference takes them.</summary>
    public Dictionary<string, double> Numbers() => settings.Texts.ToDictionary(
        setting => setting.Key,
        setting => double.TryParse(setting.Value, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);

    private static Settings WithMap(FilterDefinition filter, DefectMap map) => new(filter, [(MapParameter, "generated", map)]);
}
