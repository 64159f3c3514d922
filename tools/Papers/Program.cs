using Papers;

if (args is not [string folder])
{
    Console.Error.WriteLine("Usage: dotnet run --project tools/Papers -- FOLDER");
    return 2;
}

string[] missing = [.. Experiments.All.SelectMany(experiment => experiment.Rows)
    .Select(row => row.Picture).Distinct().Where(picture => !File.Exists(Path.Combine(folder, picture)))];
if (missing.Length > 0)
{
    Console.Error.WriteLine($"{folder} lacks {string.Join(", ", missing)}. docs/papers.md says where they come from.");
    return 1;
}

try
{
    foreach (Experiment experiment in Experiments.All)
    {
        Console.WriteLine(experiment.Table(folder));
    }

    return 0;
}
catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
