using Denoise.FixedPoint;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Chains of filters as users write them, with the files that they name.</summary>
internal static class Chains
{
    public const string Default = "auto";

    private const int LargestNamedFile = 64 << 20;

    /// <exception cref="UsageException">The chain is not valid.</exception>
    /// <exception cref="InputException">A file that it names is missing or malformed.</exception>
    public static Filter Parse(string spec)
    {
        string? lastFile = null;
        try
        {
            return Filter.Parse(spec, path => ReadNamedFile(lastFile = path));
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

    private static string ReadNamedFile(string path)
    {
        if (FileStatus.Of(path) is not { IsRegularFile: true, Length: <= LargestNamedFile })
        {
            throw new InputException(
                $"The filter chain names {path}, which is missing, or is no file of up to {LargestNamedFile >> 20} MiB.");
        }

        return File.ReadAllText(path);
    }
}
