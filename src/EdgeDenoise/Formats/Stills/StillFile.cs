using System.IO.MemoryMappedFiles;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>A still's bytes, in any order. A file is mapped and stays on disk; a pipe has to be read into memory.</summary>
internal sealed unsafe class StillFile : IDisposable
{
    private readonly InputStream _input;
    private readonly MemoryMappedViewAccessor? _view;
    private readonly byte[] _piped = [];

    public StillFile(InputStream input)
    {
        _input = input;
        if (input is not { Position: 0, Remaining: { } length })
        {
            _piped = ReadToEnd(input);
            Length = _piped.Length;
            return;
        }

        const MemoryMappedFileAccess Read = MemoryMappedFileAccess.Read;
        Length = Checked(length);
        AddressSpace.Require(Length + (1L << 20));
        using var handle = new SafeFileHandle(input.Descriptor, ownsHandle: false);
        using var map = MemoryMappedFile.CreateFromFile(
            handle, mapName: null, capacity: 0, Read, HandleInheritability.None, leaveOpen: true);
        _view = map.CreateViewAccessor(0, Length, Read);
    }

    public int Length { get; }

    public ReadOnlySpan<byte> Bytes =>
        _view is null ? _piped : new ReadOnlySpan<byte>((void*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle(), Length);

    public Source OpenForDecoder()
    {
        if (_view is null)
        {
            return Source.NewFromMemory(_piped);
        }

        _input.Seek(0);
        return Source.NewFromDescriptor(_input.Descriptor);
    }

    public void Dispose() => _view?.Dispose();

    private byte[] ReadToEnd(InputStream input)
    {
        byte[] bytes = [];
        int length = 0;
        while (length == bytes.Length && input.PeekByte() >= 0)
        {
            Array.Resize(ref bytes, Checked(Math.Max(2L * length, 1 << 16)));
            length += input.Read(bytes.AsSpan(length));
        }

        Array.Resize(ref bytes, length);
        return bytes;
    }

    private int Checked(long length) => length <= Limits.HeldFrameBytes
        ? (int)length
        : throw new InputException($"{_input.Name} is past the limit of {Limits.HeldFrameBytes >> 20} MiB for a still.");
}
