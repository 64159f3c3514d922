using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeDenoise.Measuring;

internal static class Machine
{
    /// <summary>The board's name, or else the processor's.</summary>
    public static string Name =>
        Lines("/proc/device-tree/model").FirstOrDefault()?.TrimEnd('\0')
        ?? Lines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static string Build => RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "native";

    private static IEnumerable<string> Lines(string path) => File.Exists(path) ? File.ReadLines(path) : [];
}
