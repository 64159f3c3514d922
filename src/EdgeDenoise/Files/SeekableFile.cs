using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Files;

/// <summary>Bytes that are read in any order: an input file, or a nameless temporary one that stands in for a pipe.</summary>
internal sealed class SeekableFile : IDisposable
{
    /// <summary>The most that goes into a temporary file.</summary>
    public const long MostTemporaryBytes = 4L << 30;

    private readonly SafeFileHandle _handle;
    private readonly IDisposable _owner;
    private readonly long _start;
    private byte[]? _block;

    /// <summary>The rest of an input that is a file, which it then owns.</summary>
    public SeekableFile(InputStream input)
    {
        (_handle, _owner, Name) = (new SafeFileHandle(input.Descriptor, ownsHandle: false), input, input.Name);
        (_start, Length) = (input.Position, input.Remaining ?? 0);
    }

    private SeekableFile(SafeFileHandle handle, string name) => (_handle, _owner, Name) = (handle, handle, name);

    public string Name { get; }

    public long Length { get; private set; }

    private byte[] Block => _block ??= new byte[1 << 16];

    /// <summary>An empty file in TMPDIR, or in memory where that cannot be written.</summary>
    /// <param name="name">What messages call its content.</param>
    public static SeekableFile Temporary(string name)
    {
        const int OwnerOnly = 0b110_000_000;
        string path = Path.Join(Path.GetTempPath(), $"edgedenoise-{Random.Shared.NextInt64():x}");
        var handle = Posix.Open(path, Posix.ReadWrite | Posix.CreateNew, OwnerOnly);
        if (handle is not null)
        {
            Posix.Delete(path);
        }

        return new SeekableFile(handle ?? Posix.CreateInMemory() ?? throw NoRoom(name, Posix.LastError), name);
    }

    /// <summary>A temporary file that holds all that <paramref name="read"/> gives.</summary>
    public static SeekableFile Gather(string name, Func<Span<byte>, int> read)
    {
        var file = Temporary(name);
        try
        {
            for (int count; (count = read(file.Block)) > 0;)
            {
                file.Append(file.Block.AsSpan(0, count));
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A temporary file as an input, which then owns it.</summary>
    public InputStream AsInput(CancellationToken stop)
    {
        _ = Posix.Seek((int)_handle.DangerousGetHandle(), 0, SeekOrigin.Begin);
        return new InputStream(_handle, Name, stop);
    }

    /// <summary>Adds to a temporary file.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        if ((Length += bytes.Length) > MostTemporaryBytes)
        {
            throw new InputException($"{Name} is past the limit of {MostTemporaryBytes >> 30} GiB for what is piped or packed.");
        }

        Posix.IgnoreWriteSignals();
        if (Posix.WriteAll((int)_handle.DangerousGetHandle(), bytes, out _) is not 0 and var error)
        {
            throw NoRoom(Name, error);
        }
    }

    /// <exception cref="InputException">The file ends first.</exception>
    public void Read(long offset, Span<byte> bytes)
    {
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            count = offset >= 0 ? RandomAccess.Read(_handle, bytes[done..], _start + offset + done) : 0;
            if (count == 0)
            {
                throw new InputException($"{Name} is cut off: it has {Length:N0} bytes, and needs {offset + bytes.Length:N0}.");
            }
        }
    }

    public void CopyTo(Action<ReadOnlySpan<byte>> write, long start, long end)
    {
        for (; start < end; start += Block.Length)
        {
            var part = Block.AsSpan(0, (int)Math.Min(Block.Length, end - start));
            Read(start, part);
            write(part);
        }
    }

    public void Dispose() => _owner.Dispose();

    private static OutputException NoRoom(string name, int error) =>
        new($"Cannot hold {name} in a temporary file: {Posix.Describe(error)}. Set TMPDIR to a folder that has room.");
}
