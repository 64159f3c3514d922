namespace EdgeDenoise.Testing;

/// <summary>Where tests find their pictures.</summary>
internal static class TestData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A file or folder under tests/data.</summary>
    public static string Bundled(string path) => Path.Combine(RepositoryRoot, "tests", "data", path);

    /// <summary>A file or folder that may not be redistributed. Skips the test where it is missing.</summary>
    public static string External(string path)
    {
        string? folder = Environment.GetEnvironmentVariable("EDGEDENOISE_TEST_DATA");
        Skip.If(string.IsNullOrEmpty(folder), $"Needs {path} from the folder that EDGEDENOISE_TEST_DATA names.");
        return Path.Combine(folder, path);
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdgeDenoise.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the repository.");
        }

        return folder.FullName;
    }
}
