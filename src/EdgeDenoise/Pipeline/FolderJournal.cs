using System.Globalization;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Pipeline;

/// <summary>Remembers which pictures a run in place has replaced, so that a rerun filters none of them twice.</summary>
/// <remarks>
/// It is a hidden text file: the line <c>edgedenoise-progress 1</c>, the filter, and two lines for each picture, of the form
/// <c>before FINGERPRINT INPUT/OUTPUT</c> and <c>after FINGERPRINT INPUT/OUTPUT</c>. The fingerprint is of the output's
/// content. The first line is on the disk before the output is replaced, so after a power cut the content tells if it was.
/// </remarks>
internal sealed class FolderJournal : IDisposable
{
    public const string Name = ".edgedenoise-progress";

    private const string Signature = "edgedenoise-progress 1", Before = "before", After = "after";

    private readonly string _folder, _path, _header;
    private readonly SafeFileHandle _handle;
    private readonly HashSet<string> _done = [];
    private bool _isEmpty;

    private FolderJournal(string folder, string filter)
    {
        (_folder, _path, _header) = (folder, Path.Join(folder, Name), $"{Signature}\n{Escape(filter)}\n");
        _handle = Posix.Open(_path, Posix.WriteOnly | Posix.Create | Posix.Append) ?? throw CannotWrite(Posix.LastError);
    }

    /// <exception cref="UsageException">Another run is under way, or an unfinished one had another filter.</exception>
    public static FolderJournal Open(string folder, string filter)
    {
        var journal = new FolderJournal(folder, filter);
        try
        {
            journal.Load();
            return journal;
        }
        catch
        {
            journal._handle.Dispose();
            throw;
        }
    }

    /// <summary>Whether an earlier run filtered this picture, or made it.</summary>
    public bool IsDone(string name) => _done.Contains(Escape(name));

    /// <summary>Records a picture before and after <paramref name="filter"/> writes its output.</summary>
    public void Record(string input, string output, Action filter)
    {
        Append(Line(Before));
        Check(Posix.Sync((int)_handle.DangerousGetHandle()));
        try
        {
            filter();
        }
        catch
        {
            // The user may now replace the picture with a sound one, which must not pass for our work.
            Append($"{After} 0 {Escape(input)}/{Escape(output)}\n");
            throw;
        }

        Append(Line(After));
        _isEmpty = false;

        string Line(string moment) =>
            $"{moment} {Fingerprint.OfFile(Path.Join(_folder, output)):x} {Escape(input)}/{Escape(output)}\n";
    }

    /// <summary>Says that every picture is done, so that there is nothing to remember.</summary>
    public void Finish() => _isEmpty = true;

    public void Dispose()
    {
        if (_isEmpty)
        {
            Posix.Delete(_path);
        }

        _handle.Dispose();
    }

    private static string Escape(string text) =>
        text.Replace("%", "%25", StringComparison.Ordinal).Replace("\n", "%0A", StringComparison.Ordinal);

    private static string Unescape(string text) =>
        text.Replace("%0A", "\n", StringComparison.Ordinal).Replace("%25", "%", StringComparison.Ordinal);

    private void Load()
    {
        if (Posix.Lock(_handle) == Posix.WouldBlock)
        {
            throw new UsageException($"Another run is filtering {_folder} in place. Wait for it to end.");
        }

        string text = FileNames.Decode(TextFile.ReadBytes(_path));
        string[] lines = text.Split('\n')[..^1];
        if (lines is [not Signature, ..])
        {
            throw new UsageException($"{_path} is not of version 1. Upgrade this program, or delete that file to start again.");
        }

        Dictionary<(string Input, string Output), (bool IsAfter, ulong Fingerprint)> latest = [];
        foreach (string line in lines.Skip(2))
        {
            if (line.Split(' ', 3) is [var moment, var number, var names] && names.Split('/') is [var input, var output]
                && ulong.TryParse(number, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong fingerprint))
            {
                latest[(input, output)] = (moment == After, fingerprint);
            }
        }

        // A picture is done if its output is as we left it or, where we were cut short, no longer as we found it.
        foreach (var ((input, output), (isAfter, fingerprint)) in latest)
        {
            ulong now = Fingerprint.OfFile(Path.Join(_folder, Unescape(output)));
            _done.UnionWith(now != 0 && (now == fingerprint) == isAfter ? [input, output] : []);
        }

        _isEmpty = _done.Count == 0;
        if (!_isEmpty && !text.StartsWith(_header, StringComparison.Ordinal))
        {
            throw new UsageException(
                $"An unfinished run has filtered part of {_folder} with '{Unescape(lines[1])}'. Finish it with that filter, "
                + $"or delete {_path} to filter every picture again.");
        }

        // A line that a power cut left unfinished is dropped.
        int kept = _isEmpty ? 0 : FileNames.Encode(text[..(text.LastIndexOf('\n') + 1)]).Length;
        _ = Posix.Truncate((int)_handle.DangerousGetHandle(), kept);
        Append(_isEmpty ? _header : "");
    }

    private void Append(string text) => Check(Posix.WriteAll((int)_handle.DangerousGetHandle(), FileNames.Encode(text), out _));

    private void Check(int error)
    {
        if (error != 0)
        {
            throw CannotWrite(error);
        }
    }

    private OutputException CannotWrite(int error) => new($"Cannot write {_path}: {Posix.Describe(error)}.");
}
