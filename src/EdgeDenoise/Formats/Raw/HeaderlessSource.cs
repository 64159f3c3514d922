using System.Runtime.InteropServices;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Raw;

/// <summary>Bare frames whose geometry the user gives. Nothing vouches for it, so it is checked against the bytes.</summary>
internal sealed class HeaderlessSource : StreamSource
{
    private readonly long _start;
    private bool _hasSeenRows, _warnedOfDepth;

    private HeaderlessSource(InputStream input, FrameLayout layout, StreamInfo info)
        : base(input, layout, info)
    {
        _start = input.Position;
        FrameCount = input.Remaining / layout.FrameBytes;
    }

    /// <summary>The layout that the settings describe, or null if they name neither size nor format.</summary>
    public static FrameLayout? LayoutFrom(SourceSettings settings)
    {
        if (settings is { Size: null, FormatName: null, Stride: null })
        {
            return null;
        }

        if (settings is not { Size: var (width, height), Format: { } format })
        {
            throw new UsageException("Headerless input needs both --size WxH and --format NAME. Other files need neither.");
        }

        try
        {
            return new FrameLayout(width, height, format, settings.Stride ?? 0);
        }
        catch (ArgumentException error)
        {
            throw new UsageException(error.Message);
        }
    }

    public static HeaderlessSource Open(InputStream input, FrameLayout layout, SourceSettings settings)
    {
        var info = new StreamInfo { FrameRate = settings.FrameRate, IsSensorData = Geometry.IsMonoSensor(settings.FormatName) };
        info = info with { IsFullRange = settings.IsFullRange };
        var source = new HeaderlessSource(input, layout.WithBayerOrder(input.Name, settings.BayerOrder), info);

        // With the wrong stride every frame is garbage. With the right one, a cut-off file still has whole frames to give.
        if (input.Remaining is { } length && length % layout.FrameBytes != 0 && StrideHint.Aligned(layout, length) is { } stride)
        {
            throw new InputException(
                $"{input.Name} has {length:N0} bytes, which is no whole number of {layout} frames of {layout.FrameBytes:N0}. "
                + StrideHint.Advice(layout, stride));
        }

        source.RequireWholeFrame();
        return source;
    }

    protected override bool ReadFrameHeader() => true;

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        var rows = base.FetchRows(plane, first, count);

        // A pipe has no length to check, and a file's may fit both strides.
        if (!_hasSeenRows && rows.Stride == rows.RowBytes && StrideHint.FromPicture(Layout, rows.Bytes) is { } stride)
        {
            Messages.Warning(
                $"{Name} looks like padded rows, as rpicam-vid writes them. If the picture is slanted, add --stride {stride}.");
        }

        _hasSeenRows = true;
        if (FrameNumber == 1 && Layout.Format is { BitDepth: > 8 and < 16, IsCsi2Packed: false })
        {
            WarnOfDeeperSamples(rows);
        }

        return rows;
    }

    protected override InputException CutOff(long bytesPresent)
    {
        long length = Input.Position + (Input.Remaining ?? 0) - _start;
        string advice = (StrideHint.Aligned(Layout, length) ?? StrideHint.ForOneFrame(Layout, length)) is { } stride
            ? StrideHint.Advice(Layout, stride)
            : "If nothing was lost, check --size, --format and --stride.";
        return new InputException($"{DescribeCutOff(bytesPresent)} {advice}");
    }

    private void WarnOfDeeperSamples(in RowBatch rows)
    {
        var format = Layout.Format;
        for (int i = 0; i < rows.Count && !_warnedOfDepth; i++)
        {
            var samples = MemoryMarshal.Cast<byte, ushort>(rows[i]);
            _warnedOfDepth = samples.ContainsAnyExceptInRange((ushort)0, (ushort)format.MaxValue);
            if (_warnedOfDepth)
            {
                string deeper = format.Name.Replace($"{format.BitDepth}", "16", StringComparison.Ordinal);
                Messages.Warning(
                    $"{Name} has samples above {format.MaxValue}, too large for {format}. "
                    + $"If they fill the top bits, as a Pi 5's raw does, give --format {deeper}.");
            }
        }
    }
}
