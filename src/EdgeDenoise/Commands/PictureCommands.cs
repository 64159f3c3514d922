using System.CommandLine;

namespace EdgeDenoise.Commands;

internal static class PictureCommands
{
    public static Command[] All() => [];
}
