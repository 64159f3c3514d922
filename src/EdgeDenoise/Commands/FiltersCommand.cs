using System.CommandLine;
using Denoise.FixedPoint;

namespace EdgeDenoise.Commands;

internal sealed class FiltersCommand : Command
{
    public FiltersCommand()
        : base("filters", "List the filters, with their parameters and defaults.") => SetAction(_ => Run());

    private static void Run()
    {
        int column = FilterCatalog.All.Max(filter => filter.Name.Length) + 2;

        void Print(Parameter parameter) => Console.WriteLine(
            $"{(parameter.Default is null ? $"  {parameter.Name}" : $"  {parameter.Name}={parameter.Default}").PadRight(column)}"
            + $"  {parameter.Meaning} ({parameter.Accepts})");

        foreach (var filter in FilterCatalog.All)
        {
            Console.WriteLine(filter.Name.PadRight(column) + filter.Summary);
            foreach (var parameter in filter.Parameters.Where(parameter => parameter != Parameter.Passes))
            {
                Print(parameter);
            }
        }

        Console.WriteLine("\nEvery filter also takes");
        Print(Parameter.Passes);
        Console.WriteLine("\nAmplitudes are on the 8-bit scale at every depth.");
        Console.WriteLine("Chain filters with commas: -f 'switching-median:threshold=40,wiener:sigma=12'");
    }
}
