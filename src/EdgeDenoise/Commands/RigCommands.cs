using System.CommandLine;

namespace EdgeDenoise.Commands;

internal static class RigCommands
{
    public static Command[] All() => [];
}
