namespace EdgeDenoise.Testing;

/// <summary>Programs beyond the .NET SDK. A test that asks for a missing one is skipped with the reason.</summary>
internal static class Tools
{
    /// <summary>The path of a program on PATH.</summary>
    public static string Require(string name)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string? path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"Needs {name} on PATH.");
        return path;
    }

    /// <summary>The published native program for linux-x64.</summary>
    public static string NativeX64() => Published("EDGEDENOISE_NATIVE_X64");

    /// <summary>The published native program for linux-arm64.</summary>
    public static string NativeArm64() => Published("EDGEDENOISE_NATIVE_ARM64");

    private static string Published(string variable)
    {
        string? path = Environment.GetEnvironmentVariable(variable);
        Skip.If(string.IsNullOrEmpty(path), $"Needs {variable} to name a published native program.");
        return path;
    }
}
