using System.CommandLine;

namespace EdgeDenoise.Commands;

internal static class LabCommands
{
    public static Command[] All() =>
        [new CorruptCommand(), new CompareCommand(), new FiltersCommand(), new DemoCommand(), new VerifyCommand()];
}
