using System.CommandLine;

namespace EdgeDenoise.Commands;

internal static class MeasuringCommands
{
    public static Command[] All() =>
    [
        new InspectCommand(),
        new CorruptCommand(),
        new CompareCommand(),
        new CalibrateCommand(),
        new FiltersCommand(),
        new DemoCommand(),
        new VerifyCommand(),
        new BenchCommand(),
    ];
}
