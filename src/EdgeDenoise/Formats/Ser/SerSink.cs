using System.Buffers.Binary;
using System.Runtime.InteropServices;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Ser;

/// <summary>
/// Writes SER. A file's count of frames is brought up to date after each one, so it is right wherever the run ends. A SER input
/// gives its header, its byte order and its timestamps.
/// </summary>
internal sealed class SerSink : StreamSink
{
    private readonly SerHeader _header;
    private readonly SerSource? _source;
    private readonly long _expectedFrames;
    private readonly ushort[] _swapped;
    private long _firstFrame, _frames;
    private bool _hasTimestamps;

    public SerSink(OutputFile file, OutputRequest output)
        : base(file, output.Layout)
    {
        var original = output.Info.Original as SerOriginal;
        (_header, _source) = (original?.Header ?? SerHeader.For(Layout, output.BayerOrder), original?.Source);
        _expectedFrames = output.Info.FramesToWrite ?? 0;
        _swapped = new ushort[_header.IsBigEndian && Layout.Format.SampleBytes == 2 ? Layout.RowBytes(0) / 2 : 0];
    }

    public override void BeginFrame()
    {
        base.BeginFrame();
        if (!File.HasFrames)
        {
            Span<byte> header = stackalloc byte[SerHeader.Length];
            _header.Bytes.CopyTo(header);
            BinaryPrimitives.WriteUInt32LittleEndian(header[SerHeader.FrameCountOffset..], (uint)_expectedFrames);
            File.Write(header);
            _firstFrame = _source?.FrameIndex ?? 0;
        }
    }

    public override void WriteRows(in RowBatch rows)
    {
        if (_swapped.Length == 0)
        {
            base.WriteRows(rows);
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ushort>(rows[i]), _swapped);
            File.Write(MemoryMarshal.AsBytes(_swapped.AsSpan()));
        }
    }

    public override void EndFrame()
    {
        if (File.CanOverwrite)
        {
            Span<byte> count = stackalloc byte[sizeof(uint)];
            BinaryPrimitives.WriteUInt32LittleEndian(count, (uint)(_frames + 1));
            File.Overwrite(SerHeader.FrameCountOffset, count);
        }

        base.EndFrame();
        _frames++;
    }

    public override void Complete()
    {
        // One frame of a pipe, as in numbered files, cannot wait for timestamps that come after all the others.
        WriteTimestamps(mayReadOn: _expectedFrames != 1 || _header.FrameCount == 1);
        base.Complete();
    }

    public override void Dispose()
    {
        try
        {
            WriteTimestamps(mayReadOn: false);
        }
        catch (Exception error) when (error is FailureException or OutputClosedException)
        {
            Messages.Warning($"The frames' timestamps are left out. {error.Message}");
        }

        base.Dispose();
    }

    private void WriteTimestamps(bool mayReadOn)
    {
        if (_source is null || _hasTimestamps || _frames == 0)
        {
            return;
        }

        _hasTimestamps = true;
        if ((!_source.CanRewind && !mayReadOn) || (!File.CanOverwrite && _frames != _expectedFrames))
        {
            Messages.WarnOnce("Any timestamps are left out, because in a pipe they follow the last frame.");
            return;
        }

        File.DiscardUnfinished();
        _source.CopyTimestamps(_firstFrame, _frames, File.Write);
        File.EndFrame();
    }
}
