using System.Runtime.InteropServices;
using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Files;

/// <summary>
/// Bytes from a file or a pipe. Headers go through a small buffer, and rows straight to their destination.
/// A wait on a pipe notices a stop request and a silent writer.
/// </summary>
internal sealed class InputStream : IDisposable
{
    private const int PollMilliseconds = 50;

    // After a stop request, how long a silent writer has to send the rest of its frame.
    private const int GraceMilliseconds = 3000;

    private readonly SafeHandle _handle;
    private readonly CancellationToken _stop;
    private readonly byte[] _buffer = new byte[4096];
    private int _start;
    private int _end;
    private long _offset;

    public InputStream(SafeHandle handle, string name, CancellationToken stop)
    {
        _handle = handle;
        Descriptor = (int)handle.DangerousGetHandle();
        _stop = stop;
        Name = name;

        // Files under /proc claim to be regular and empty.
        File = FileStatus.Of(Descriptor) is { IsRegularFile: true, Length: > 0 } status ? status : null;
        if (File is null)
        {
            Posix.EnlargePipe(Descriptor);
        }
        else
        {
            _offset = Posix.Seek(Descriptor, 0, SeekOrigin.Current);
        }
    }

    public string Name { get; }

    public int Descriptor { get; }

    public CancellationToken Stop => _stop;

    /// <summary>Null for a pipe or a device, which cannot be read twice.</summary>
    public FileStatus? File { get; }

    public long Position => _offset - (_end - _start);

    /// <summary>The bytes left in a file, asked afresh because it may be growing. Null for a pipe.</summary>
    public long? Remaining => File is null ? null : FileStatus.Of(Descriptor)?.Length - Position;

    /// <summary>How long a pipe may be silent before a <see cref="TimeoutException"/>.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.MaxValue;

    /// <summary>Opens a path, or standard input for "-".</summary>
    public static InputStream Open(string path, CancellationToken stop)
    {
        if (path == "-")
        {
            return Posix.IsTerminal(Posix.StandardInput)
                ? throw new UsageException("The input is '-', but nothing is piped in. Pipe frames in, or name a file.")
                : new InputStream(new SafeFileHandle(Posix.StandardInput, ownsHandle: false), "standard input", stop);
        }

        var handle = Posix.Open(path, Posix.ReadOnly)
            ?? throw new InputException($"Cannot open {path}: {Posix.Describe(Posix.LastError)}.");
        return new InputStream(handle, path, stop);
    }

    /// <summary>Waits for another byte. False at the end, and as soon as a stop is requested.</summary>
    public bool HasMore() => !_stop.IsCancellationRequested && (_start < _end || (WaitForData(0) && !Peek(1).IsEmpty));

    /// <summary>The next bytes, left unread. Fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            for (int got = 1; _end < count && got > 0; _end += got)
            {
                got = ReadSome(_buffer.AsSpan(_end));
            }
        }

        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    public bool StartsWith(ReadOnlySpan<byte> signature) => Peek(signature.Length).SequenceEqual(signature);

    /// <summary>The bytes that have arrived, left unread. It waits for one, and gives none only at the end.</summary>
    public ReadOnlySpan<byte> PeekAvailable() => PeekByte() < 0 ? [] : _buffer.AsSpan(_start.._end);

    /// <summary>The next byte, left unread, or -1 at the end.</summary>
    public int PeekByte() => _start < _end || !Peek(1).IsEmpty ? _buffer[_start] : -1;

    /// <summary>The next byte, or -1 at the end.</summary>
    public int ReadByte() => PeekByte() < 0 ? -1 : _buffer[_start++];

    /// <summary>Reads through a line feed. Returns the length without it, or -1 if the input or the room ends first.</summary>
    public int ReadLine(Span<byte> line)
    {
        for (int length = 0, next; length < line.Length && (next = ReadByte()) >= 0; length++)
        {
            if (next == '\n')
            {
                return length;
            }

            line[length] = (byte)next;
        }

        return -1;
    }

    /// <summary>Fills the destination, unless the input ends. Returns the bytes read.</summary>
    public int Read(Span<byte> destination)
    {
        int done = Math.Min(destination.Length, _end - _start);
        _buffer.AsSpan(_start, done).CopyTo(destination);
        _start += done;
        for (int got = 1; done < destination.Length && got > 0; done += got)
        {
            got = ReadSome(destination[done..]);
        }

        return done;
    }

    /// <summary>Reads what comes within the time. Returns the bytes read, which may be none, or -1 at the end.</summary>
    public int ReadAvailable(Span<byte> destination, int milliseconds) =>
        _start < _end ? Read(destination[..Math.Min(destination.Length, _end - _start)])
        : !Posix.WaitToRead(Descriptor, milliseconds) ? 0
        : ReadSome(destination) is > 0 and var count ? count : -1;

    public void Seek(long position)
    {
        _offset = Posix.Seek(Descriptor, position, SeekOrigin.Begin);
        (_start, _end) = (0, 0);
    }

    /// <summary>
    /// Whether an early end is due to a stop request. Ctrl-C reaches the writer of a pipe too, and its end may get here before
    /// our own signal does, so this waits a moment.
    /// </summary>
    public bool WasStopped() => _stop.CanBeCanceled && _stop.WaitHandle.WaitOne(File is null ? 4 * PollMilliseconds : 0);

    public void ThrowIfStopped()
    {
        if (WasStopped())
        {
            throw new OperationCanceledException(_stop);
        }
    }

    public void Dispose() => _handle.Dispose();

    private int ReadSome(Span<byte> destination)
    {
        if (!WaitForData(GraceMilliseconds))
        {
            throw new OperationCanceledException(_stop);
        }

        int count = Posix.Read(Descriptor, destination);
        _offset += count >= 0 ? count : throw new InputException($"Cannot read {Name}: {Posix.Describe(Posix.LastError)}.");
        return count;
    }

    private bool WaitForData(int graceMilliseconds)
    {
        for (long silent = 0, sinceStop = 0; File is null && !Posix.WaitToRead(Descriptor, PollMilliseconds);)
        {
            if (_stop.IsCancellationRequested && (sinceStop += PollMilliseconds) > graceMilliseconds)
            {
                return false;
            }

            if ((silent += PollMilliseconds) > Timeout.TotalMilliseconds)
            {
                throw new TimeoutException();
            }
        }

        return true;
    }
}
