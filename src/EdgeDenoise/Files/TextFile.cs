using EdgeDenoise.Linux;

namespace EdgeDenoise.Files;

/// <summary>Reads a file that people edit, such as a defect map.</summary>
internal static class TextFile
{
    private const int MostBytes = 64 << 20;

    /// <summary>UTF-8, unless a byte-order mark or the zeros of UTF-16 say otherwise.</summary>
    /// <exception cref="InputException">It is missing, or is too large.</exception>
    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        var unmarked = bytes switch
        {
            [not 0, 0, not 0, 0, ..] => System.Text.Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => System.Text.Encoding.BigEndianUnicode,
            _ => System.Text.Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    /// <exception cref="InputException">It is missing, or is too large.</exception>
    public static byte[] ReadBytes(string path)
    {
        if (FileStatus.Of(path) is not { IsRegularFile: true, Length: <= MostBytes } file)
        {
            throw new InputException($"{path} is missing, or is no file of up to {MostBytes >> 20} MiB."
                + (path.StartsWith('~') ? " The shell does not expand a ~ in the middle of a word: write $HOME." : ""));
        }

        using var input = InputStream.Open(path, CancellationToken.None);
        byte[] bytes = new byte[file.Length];
        return bytes[..input.Read(bytes)];
    }
}
