using System.CommandLine;

namespace EdgeDenoise.Commands;

internal static class LabCommands
{
    public static Command[] All() => [];
}
