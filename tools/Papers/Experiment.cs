using Denoise.Reference;
using EdgeDenoise.Testing;

namespace Papers;

/// <summary>One column of a table: a figure taken from a clean picture and a noisy copy.</summary>
public sealed record Measure(string Heading, Func<Plane, Plane, double> Of);

/// <summary>One picture and noise, with what the paper prints for each column, or null where it prints nothing.</summary>
public sealed record Row(string Picture, string Noise, params double?[] Published);

/// <summary>One table of a paper.</summary>
public sealed record Experiment(string Title, int Seeds, IReadOnlyList<Measure> Columns, IReadOnlyList<Row> Rows)
{
    /// <summary>Our figure for each column, as the mean over the seeds.</summary>
    public double[] Run(string folder, Row row)
    {
        Plane clean = PlaneFiles.ReadGray(Path.Combine(folder, row.Picture));
        if (clean.MaxValue != byte.MaxValue)
        {
            throw new InvalidDataException($"{row.Picture} is not an 8-bit picture.");
        }

        var noise = NoiseChain.Parse(row.Noise);
        Plane[] noisy = [.. Enumerable.Range(1, Seeds).Select(seed => noise.Apply(clean, seed))];
        return [.. Columns.Select(column => noisy.Average(copy => column.Of(clean, copy)))];
    }

    /// <summary>A Markdown table whose cells read "paper / ours".</summary>
    public string Table(string folder)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        static string Cell(double? paper, double ours) => $"{(paper is null ? "none" : $"{paper:0.0#}")} / {ours:F2}";

        string[] headings = ["picture", "noise", .. Columns.Select(column => column.Heading)];
        IEnumerable<string> lines = Rows.Select(row => Line(
            [Path.GetFileNameWithoutExtension(row.Picture), $"`{row.Noise}`", .. row.Published.Zip(Run(folder, row), Cell)]));
        return $"{Title}, paper / ours:\n\n{Line(headings)}{Line(headings.Select(_ => "---"))}{string.Concat(lines)}";
    }
}
