using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeDenoise.Linux;

internal static class Machine
{
    /// <summary>The board's name, where it has a device tree.</summary>
    public static string? Board => Lines("/proc/device-tree/model").FirstOrDefault()?.TrimEnd('\0');

    public static bool IsPi => Board?.StartsWith("Raspberry Pi", StringComparison.Ordinal) ?? false;

    /// <summary>The board's name, or else the processor's.</summary>
    public static string Name =>
        Board
        ?? Lines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static string Build => RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "native";

    private static IEnumerable<string> Lines(string path) => File.Exists(path) ? File.ReadLines(path) : [];
}
