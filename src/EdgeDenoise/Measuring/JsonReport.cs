using System.Text.Json;
using EdgeDenoise.Files;

namespace EdgeDenoise.Measuring;

internal static class JsonReport
{
    /// <summary>Writes one object to standard output.</summary>
    public static void Print(Action<Utf8JsonWriter> writeMembers) => PrintValue(json => json.WriteObject(writeMembers));

    /// <summary>Writes an array to standard output, with an object for each item.</summary>
    public static void PrintArray<T>(IEnumerable<T> items, Action<Utf8JsonWriter, T> writeMembers) => PrintValue(json =>
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            json.WriteObject(_ => writeMembers(json, item));
        }

        json.WriteEndArray();
    });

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

    private static void WriteObject(this Utf8JsonWriter json, Action<Utf8JsonWriter> writeMembers)
    {
        json.WriteStartObject();
        writeMembers(json);
        json.WriteEndObject();
    }

    private static void PrintValue(Action<Utf8JsonWriter> write)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            write(json);
        }

        text.WriteByte((byte)'\n');
        OutputFile.WriteAll("-", text.ToArray());
    }
}
