using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Finds the pictures in a folder.</summary>
internal static class PictureFolder
{
    /// <summary>
    /// In order of name, the files that are pictures by their extension or by their content. Hidden files and folders within are
    /// passed over, and other files with a warning.
    /// </summary>
    /// <exception cref="InputException">There are none.</exception>
    public static string[] List(string folder)
    {
        var entries = Folders.Names(folder)
            ?? throw new InputException($"Cannot list {folder}: {Posix.Describe(Posix.LastError)}.");
        var files = entries
            .Select(name => Path.Join(folder, name))
            .Where(path => !Path.GetFileName(path).StartsWith('.') && FileStatus.Of(path) is not { IsRegularFile: false })
            .Order(StringComparer.Ordinal)
            .ToLookup(path => FormatTable.TypeOfExtension(path) is not null || HasSignature(path));
        if (files[false].Any())
        {
            const int MostNamed = 5;
            string names = string.Join(", ", files[false].Take(MostNamed).Select(Path.GetFileName));
            Messages.Warning($"Passing over what is no picture: {names}{(files[false].Count() > MostNamed ? " and more" : "")}.");
        }

        return files[true].Any()
            ? [.. files[true]]
            : throw new InputException($"The folder {folder} has no pictures. Folders within it are not searched.");
    }

    /// <summary>A file's format, by its content.</summary>
    public static FileFormat? FormatOf(string path)
    {
        using var input = InputStream.Open(path, CancellationToken.None);
        return FormatTable.Recognise(input)
            ?? (ForeignFiles.Describe(input) is null ? EncodedFormats.RecogniseByProbing(input) : null);
    }

    private static bool HasSignature(string path)
    {
        try
        {
            using var input = InputStream.Open(path, CancellationToken.None);
            return FormatTable.Recognise(input) is not null || ForeignFiles.Describe(input) is not null
                || EncodedFormats.RecogniseByProbing(input) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
