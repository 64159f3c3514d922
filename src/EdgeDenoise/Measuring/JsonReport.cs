using System.Text.Json;
using EdgeDenoise.Sinks;

namespace EdgeDenoise.Measuring;

internal static class JsonReport
{
    /// <summary>Writes one object to standard output.</summary>
    public static void Print(Action<Utf8JsonWriter> writeMembers)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        text.WriteByte((byte)'\n');
        OutputFile.WriteAll("-", text.ToArray());
    }

    /// <summary>A number, or null where there is none or it is infinite.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? figure)
    {
        if (figure is { } value && double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteFigures(this Utf8JsonWriter json, string name, IEnumerable<double> figures)
    {
        json.WriteStartArray(name);
        foreach (double figure in figures)
        {
            json.WriteNumberValue(Math.Round(figure, 4));
        }

        json.WriteEndArray();
    }
}
