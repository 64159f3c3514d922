using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Chains of filters as users write them, with the files that they name.</summary>
internal static class Chains
{
    /// <exception cref="UsageException">The chain is not valid.</exception>
    /// <exception cref="InputException">A file that it names is missing or malformed.</exception>
    public static Filter Parse(string spec) => Parse(spec, folder: null);

    /// <inheritdoc cref="Parse(string)"/>
    /// <param name="folder">Where a relative path is looked for first, before the working folder.</param>
    public static Filter Parse(string spec, string? folder)
    {
        string? lastFile = null;
        try
        {
            return Filter.Parse(spec, path => TextFile.Read(lastFile = Locate(path, folder)));
        }
        catch (DefectMapException error)
        {
            throw new InputException($"{lastFile}: {error.Message}");
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private static string Locate(string path, string? folder) =>
        folder is not null && FileStatus.Of(Path.Combine(folder, path)) is not null ? Path.Combine(folder, path) : path;
}
