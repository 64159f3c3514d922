namespace Denoise.FixedPoint;

/// <summary>One filter of a chain with checked values for its parameters.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, (string Text, object Value)> _values = [];
    private readonly List<string> _given = [];

    /// <summary>Checks what was given, and fills in the defaults.</summary>
    /// <param name="definition">The filter.</param>
    /// <param name="given">Names and texts. A value, where there is one, is taken in place of reading the text.</param>
    /// <param name="readFile">Gives the text of a file that a parameter names.</param>
    /// <exception cref="FormatException">A name or a value is not valid. The message lists what is.</exception>
    public Settings(
        FilterDefinition definition,
        IEnumerable<(string Name, string Text, object? Value)> given,
        Func<string, string>? readFile = null)
    {
        Definition = definition;
        foreach (var (name, text, value) in given)
        {
            var parameter = definition.ParameterCalled(name) ?? throw new FormatException(
                $"{definition.Name} has no parameter '{name}'."
                + $"{Names.Suggestion(definition.Parameters.Select(known => known.Name), name)} It takes {definition.Usage}.");
            if (!_values.TryAdd(parameter.Name, (text, value ?? Read(parameter, text, readFile))))
            {
                throw new FormatException($"{definition.Name}: {parameter.Name} is given twice.");
            }

            _given.Add(parameter.Name);
        }

        foreach (var parameter in definition.Parameters.Where(parameter => parameter.Default is not null))
        {
            _values.TryAdd(parameter.Name, (parameter.Default!, parameter.Read(parameter.Default!)!));
        }

        if (definition.Validate?.Invoke(this) is { } problem)
        {
            throw new FormatException($"{definition.Name}: {problem}");
        }
    }

    public FilterDefinition Definition { get; }

    /// <summary>Every parameter that has a value, defaults included, as it would be written in a spec.</summary>
    public IReadOnlyDictionary<string, string> Texts => _values.ToDictionary(entry => entry.Key, entry => entry.Value.Text);

    public double this[string name] => Get<double>(name);

    public T Get<T>(string name) => (T)_values[name].Value;

    /// <summary>A number, or null where the parameter is <c>auto</c> or has no value.</summary>
    public double? Optional(string name) => _values.GetValueOrDefault(name).Value as double?;

    public bool Has(string name) => _values.ContainsKey(name);

    public override string ToString() =>
        string.Concat(_given.Select(name => $":{name}={FilterSpec.Escape(_values[name].Text)}").Prepend(Definition.Name));

    private object Read(Parameter parameter, string text, Func<string, string>? readFile)
    {
        string contents = !parameter.IsFile ? text
            : readFile?.Invoke(text)
                ?? throw new FormatException($"{Definition.Name}: there is no way here to read the file '{text}'.");
        return parameter.Read(contents)
            ?? throw new FormatException(
                $"{Definition.Name}: {parameter.Name} cannot be '{text}'. It takes {parameter.Accepts}."
                + (text.Contains('=') ? " A colon goes before each parameter, and a comma between filters." : ""));
    }
}
