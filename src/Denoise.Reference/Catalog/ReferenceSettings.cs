namespace Denoise.Reference;

/// <summary>A filter's parameter values by name. One that is absent or NaN is <c>auto</c>, or else takes its default.</summary>
public sealed class ReferenceSettings(IReadOnlyDictionary<string, double>? values = null)
{
    public double? this[string name] =>
        values is not null && values.TryGetValue(name, out double value) && !double.IsNaN(value) ? value : null;

    public int Passes => (int)(this["passes"] ?? 1);
}
