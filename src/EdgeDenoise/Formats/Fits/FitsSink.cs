using System.IO.Compression;
using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Fits;

/// <summary>
/// Writes FITS by rows. A FITS input is copied but for its image's samples and a line of history. The header states the number
/// of frames, so the file counts as whole only after the last.
/// </summary>
internal sealed class FitsSink : StreamSink
{
    private readonly OutputRequest _output;
    private readonly FitsImage? _original;
    private readonly DeepSamples? _deep;
    private readonly NumberType _type;
    private readonly int _channels;
    private readonly byte[] _woven, _plane;

    // Green and blue wait in temporary files until red has been written.
    private readonly List<SeekableFile> _laterPlanes = [];
    private readonly MemoryStream _packed = new();
    private readonly GZipStream? _packer;
    private readonly long _frames;
    private long _written;

    private FitsSink(OutputRequest output, bool packed)
        : base(output.CreateFile(), output.Layout)
    {
        (_output, _original) = (output, output.Info.Original as FitsImage);
        _deep = _original is not null || output.Info.Deep?.Scale.IsExact == false ? output.Info.Deep : null;
        _type = _original?.Type
            ?? (_deep is not null ? new(NumberKind.Float, _deep.Type is (NumberKind.Float, 4) ? 4 : 8)
            : Layout.Format.SampleBytes == 1 ? new(NumberKind.Unsigned, 1) : new NumberType(NumberKind.Signed, 2));
        _channels = Layout.Format.Model == ColorModel.Rgb ? 3 : 1;
        (_woven, _plane) = (new byte[Layout.Width * _channels * _type.Bytes], new byte[Layout.Width * _type.Bytes]);
        _packer = packed ? new GZipStream(_packed, CompressionLevel.Optimal, leaveOpen: true) : null;
        _frames = _original is null ? 1 : output.Info.FramesToWrite ?? _original.Frames;
    }

    public static FitsSink Open(OutputRequest output, bool packed) =>
        output.Info is { Original: not FitsImage, FramesToWrite: > 1 } ? throw StillSink.HoldsOnePicture() : new(output, packed);

    public override void BeginFrame()
    {
        if (_written == _frames)
        {
            throw StillSink.HoldsOnePicture();
        }

        if (_written == 0)
        {
            base.BeginFrame();
            _original?.File.CopyTo(Write, 0, _original.Header.Start);
            Write(Header().ToBytes());
        }

        while (_laterPlanes.Count < _channels - 1)
        {
            _laterPlanes.Add(SeekableFile.Temporary("a FITS cube's colours"));
        }
    }

    public override void WriteRows(in RowBatch rows)
    {
        for (int i = 0, y = rows.First; i < rows.Count; i++, y++)
        {
            var counts = MemoryMarshal.Cast<byte, ushort>(rows[i]);
            if (_original is not null && _deep is not null)
            {
                var changes = _deep.Changes(y, counts);
                for (int channel = 0; channel < _channels; channel++)
                {
                    WritePlane(channel, _original.WithChanges(y, channel, changes));
                }

                continue;
            }

            _deep?.WriteCorrected(y, counts, _type, _woven);
            for (int channel = 0; channel < _channels; channel++)
            {
                WritePlane(channel, Separate(_deep is null ? rows[i] : _woven, channel));
            }
        }
    }

    public override void EndFrame()
    {
        _laterPlanes.ForEach(plane => plane.CopyTo(Write, 0, plane.Length));
        if (++_written < _frames)
        {
            return;
        }

        Write(new byte[FitsHeader.Padding(_frames * _channels * Layout.Height * _plane.Length)]);
        _original?.File.CopyTo(Write, _original.End, _original.File.Length);
        _packer?.Dispose();
        SendPacked();
        base.EndFrame();
    }

    public override void Dispose()
    {
        if (_written > 0 && _written < _frames)
        {
            Messages.Warning($"The FITS cube is not written, because the run ended after {_written} of its {_frames} frames.");
        }

        _laterPlanes.ForEach(plane => plane.Dispose());
        _packer?.Dispose();
        _packed.Dispose();
        base.Dispose();
    }

    private FitsHeader Header()
    {
        var header = _original?.Header.Copy() ?? NewHeader();
        if (_frames < _original?.Frames)
        {
            header.Set("NAXIS3", $"{_frames}");
        }

        // They would no longer match, and readers would call the file damaged.
        header.Remove("CHECKSUM");
        header.Remove("DATASUM");
        header.AddHistory($"edgedenoise: {_output.Info.History ?? "written"}");
        return header;
    }

    private FitsHeader NewHeader()
    {
        var header = new FitsHeader(_output.Path);
        (string Keyword, object? Value)[] cards =
        [
            ("SIMPLE", "T"),
            ("BITPIX", _type.Bytes * (_type.Kind == NumberKind.Float ? -8 : 8)),
            ("NAXIS", _channels == 1 ? 2 : 3),
            ("NAXIS1", Layout.Width),
            ("NAXIS2", Layout.Height),
            ("NAXIS3", _channels == 1 ? null : _channels),
            ("BZERO", _type.Bytes == 2 ? FitsImage.UnsignedZero : null),
            ("BSCALE", _type.Bytes == 2 ? 1 : null),
            ("ROWORDER", "'TOP-DOWN'"),
            ("BAYERPAT", _output.BayerOrder is { } order && _channels == 1 ? $"'{order}    '" : null),
        ];
        foreach (var (keyword, value) in cards.Where(card => card.Value is not null))
        {
            header.Set(keyword, $"{value}");
        }

        return header;
    }

    private Span<byte> Separate(ReadOnlySpan<byte> woven, int channel)
    {
        if (_channels == 1)
        {
            woven.CopyTo(_plane);
        }

        for (int x = 0, size = _type.Bytes; _channels > 1 && x < Layout.Width; x++)
        {
            woven.Slice(((x * _channels) + channel) * size, size).CopyTo(_plane.AsSpan(x * size));
        }

        foreach (ref ushort count in MemoryMarshal.Cast<byte, ushort>(_plane.AsSpan(0, _type.Bytes == 2 ? _plane.Length : 0)))
        {
            count ^= FitsImage.UnsignedZero;
        }

        return _plane;
    }

    private void WritePlane(int channel, Span<byte> littleEndian)
    {
        _type.Swap(littleEndian);
        if (channel == 0)
        {
            Write(littleEndian);
        }
        else
        {
            _laterPlanes[channel - 1].Append(littleEndian);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        if (_packer is null)
        {
            File.Write(bytes);
            return;
        }

        _packer.Write(bytes);
        SendPacked();
    }

    private void SendPacked()
    {
        File.Write(_packed.GetBuffer().AsSpan(0, (int)_packed.Length));
        _packed.SetLength(0);
    }
}
