namespace Benchmarks;

internal static class Table
{
    /// <summary>A section of Markdown that answers one question. Its first column is names, and the others are figures.</summary>
    public static string Section(string question, string method, string[] heading, IEnumerable<string[]> rows)
    {
        var lines = rows.Prepend([.. heading.Select((_, column) => column == 0 ? "---" : "---:")]).Prepend(heading);
        return $"## {question}\n\n{method}\n\n{string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |\n"))}\n";
    }

    /// <summary>About three significant digits.</summary>
    public static string Figure(double value) =>
        value < 1 ? $"{value:F3}" : value < 10 ? $"{value:F2}" : value < 100 ? $"{value:F1}" : $"{value:F0}";

    public static string Times(double ratio) => $"{(ratio < 1 ? $"{ratio:F2}" : Figure(ratio))}×";
}
