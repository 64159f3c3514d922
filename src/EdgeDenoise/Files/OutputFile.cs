using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Files;

/// <summary>
/// Bytes to a file or a pipe, in frames. A file is written under a temporary name, takes its own with the first whole frame,
/// and is cut back to its last whole frame if the run fails.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly SafeFileHandle _handle;
    private readonly int _descriptor;
    private readonly string _name;
    private readonly bool _isRegularFile, _isOwn;

    // Gathers headers and single rows. A batch of rows is larger, and goes out from where it lies.
    private readonly byte[] _pending = new byte[32 * 1024];
    private int _pendingBytes;
    private long _unfinishedBytes;
    private Replacement? _replacement;

    private OutputFile(SafeFileHandle handle, string name, Replacement? replacement = null)
    {
        (_handle, _name, _replacement) = (handle, name, replacement);
        _descriptor = (int)handle.DangerousGetHandle();
        _isRegularFile = FileStatus.Of(_descriptor) is { IsRegularFile: true };
        _isOwn = replacement is not null;
        Posix.IgnoreWriteSignals();
        Posix.EnlargePipe(_descriptor);
    }

    /// <summary>Whether a whole frame has been written.</summary>
    public bool HasFrames { get; private set; }

    /// <summary>Null unless this is a file of our own making, in which any byte may be written again.</summary>
    public int? OwnDescriptor => _isOwn ? _descriptor : null;

    /// <summary>Whether it is a file of our own making, so that <see cref="Overwrite"/> works.</summary>
    public bool CanOverwrite => _isOwn;

    /// <summary>Whether it is to take the place of the input.</summary>
    public bool ReplacesInput => _replacement is { IsOfInput: true };

    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout";

    /// <summary>Whether a path is a pipe or a device, which is written as it is and never replaced.</summary>
    public static bool IsStream(string path) =>
        IsStandardOutput(path) || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/", StringComparison.Ordinal) || FileStatus.Of(path) is { IsRegularFile: false };

    /// <param name="input">The file being read. It is replaced only by <see cref="Complete"/>.</param>
    public static OutputFile Create(string path, FileStatus? input = null)
    {
        if (IsStandardOutput(path))
        {
            return FileStatus.Of(Posix.StandardOutput)?.IsSameFileAs(input) == true
                ? throw new UsageException("Standard output is the input file. To filter it in place, name it as the output.")
                : new OutputFile(new SafeFileHandle(Posix.StandardOutput, ownsHandle: false), "standard output");
        }

        if (IsStream(path))
        {
            return new OutputFile(Posix.Open(path, Posix.WriteOnly | Posix.Append) ?? throw Failure(path, Posix.LastError), path);
        }

        var existing = FileStatus.Of(path);
        if (existing is not null && !Posix.MayWrite(path))
        {
            throw Failure(path, Posix.AccessDenied);
        }

        // A link stays a link: the file behind it is replaced.
        string target = Folders.FollowLinks(path) ?? throw Failure(path, Posix.TooManyLinks);
        var handle = TemporaryFiles.Create(target, out string temporary) ?? throw Failure(path, Posix.LastError);
        if (existing is { } status)
        {
            ExtendedAttributes.Copy(target, (int)handle.DangerousGetHandle());
            Posix.CopyOwnerAndMode(status, (int)handle.DangerousGetHandle());
        }

        return new OutputFile(handle, path, new Replacement(temporary, target, existing?.IsSameFileAs(input) == true));
    }

    /// <summary>Writes a small file in one piece.</summary>
    public static void WriteAll(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = Create(path);
        file.Write(bytes);
        file.EndFrame();
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _pending.Length - _pendingBytes)
        {
            Flush();
        }

        if (bytes.Length > _pending.Length)
        {
            Send(bytes);
            return;
        }

        bytes.CopyTo(_pending.AsSpan(_pendingBytes));
        _pendingBytes += bytes.Length;
    }

    /// <summary>Corrects bytes that were written earlier, such as a header's count of frames.</summary>
    public void Overwrite(long offset, ReadOnlySpan<byte> bytes)
    {
        Flush();
        _ = Posix.Seek(_descriptor, offset, SeekOrigin.Begin);
        int error = Posix.WriteAll(_descriptor, bytes, out _);
        _ = Posix.Seek(_descriptor, 0, SeekOrigin.End);
        Check(error);
    }

    /// <summary>What has been written so far is whole, and is to be kept.</summary>
    public void EndFrame()
    {
        Flush();
        _unfinishedBytes = 0;
        HasFrames = true;
        if (_replacement is { IsOfInput: false })
        {
            Publish();
        }
    }

    /// <summary>Takes back what was written since the last whole frame, as far as a file allows. A pipe does not.</summary>
    public void DiscardUnfinished()
    {
        if (_isRegularFile && _unfinishedBytes > 0)
        {
            _ = Posix.Truncate(_descriptor, Posix.Seek(_descriptor, -_unfinishedBytes, SeekOrigin.Current));
        }

        (_pendingBytes, _unfinishedBytes) = (0, 0);
    }

    public void Complete()
    {
        if (HasFrames && _replacement is not null)
        {
            // The input is about to go, so its successor must outlast a power cut.
            Check(Posix.Sync(_descriptor));
            Publish();
        }
    }

    public void Dispose()
    {
        DiscardUnfinished();
        if (_replacement is not null)
        {
            Posix.Delete(_replacement.Temporary);
            if (HasFrames && _replacement.IsOfInput)
            {
                Messages.Warning($"{_name} is left as it was, because the run did not reach its end.");
            }

            _replacement = null;
        }

        _handle.Dispose();
    }

    private static OutputException Failure(string name, int error) => new($"Cannot write {name}: " + error switch
    {
        Posix.NoSpace or Posix.QuotaExceeded =>
            $"the disk is full ({Posix.Describe(error)}). Free some space, or write elsewhere.",
        Posix.FileTooLarge => "the file is too large for this disk or for the file size limit (FAT32 stops at 4 GB).",
        Posix.NoSuchFile => "its folder does not exist. Create it first.",
        _ => $"{Posix.Describe(error)}.",
    });

    private void Publish()
    {
        Check(Posix.Rename(_replacement!.Temporary, _replacement.Target));
        _replacement = null;
        Posix.Unlock(_descriptor);
    }

    private void Flush()
    {
        int count = _pendingBytes;
        _pendingBytes = 0;
        Send(_pending.AsSpan(0, count));
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        int error = Posix.WriteAll(_descriptor, bytes, out int written);
        _unfinishedBytes += written;
        Check(error);
    }

    private void Check(int error)
    {
        if (error != 0)
        {
            throw error == Posix.BrokenPipe ? new OutputClosedException() : Failure(_name, error);
        }
    }

    private sealed record Replacement(string Temporary, string Target, bool IsOfInput);
}
