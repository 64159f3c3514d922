using System.Text;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Y4m;

/// <summary>Grey or planar YUV frames as YUV4MPEG2.</summary>
internal sealed class Y4mSink(OutputFile file, FrameLayout layout, StreamInfo info) : StreamSink(file, layout)
{
    // Y4M has no way to leave the rate open that players accept. rpicam-vid runs at 30 unless told otherwise.
    private static readonly Ratio DefaultRate = new(30, 1);

    private readonly byte[] _header = Encoding.Latin1.GetBytes(Header(layout, info));
    private Y4mRate? _trueRate = info.Clock is { } clock ? new(clock, info.FrameRate ?? DefaultRate) : null;

    public override void BeginFrame()
    {
        base.BeginFrame();
        if (!File.HasFrames)
        {
            File.Write(_header);
        }

        File.Write("FRAME"u8);
        if (info is { FieldOrder: 'm', FormatTags: Y4mTags tags })
        {
            File.Write(tags.FrameParameters);
        }

        File.Write("\n"u8);
    }

    public override void EndFrame()
    {
        base.EndFrame();
        _trueRate?.CountFrame();
    }

    public override void Dispose()
    {
        File.DiscardUnfinished();
        _trueRate?.Correct(File.OwnDescriptor, _header);
        _trueRate = null;
        base.Dispose();
    }

    private static string Header(FrameLayout layout, StreamInfo info)
    {
        var kept = info.FormatTags is Y4mTags tags && Y4mTags.FormatOf(tags.Chroma) == layout.Format ? tags : null;
        string[] words =
        [
            Y4mTags.Magic,
            $"W{layout.Width}",
            $"H{layout.Height}",
            $"F{info.FrameRate ?? DefaultRate}",
            $"I{info.FieldOrder ?? (layout.Interlaced ? 't' : 'p')}",
            .. info.PixelAspect is { } aspect ? [$"A{aspect}"] : Array.Empty<string>(),
            $"C{kept?.Chroma ?? Y4mTags.ChromaOf(layout.Format)}",
            .. kept?.Extensions ?? [],
        ];
        string range = info.IsFullRange is { } full ? $" {Y4mTags.RangeTag}{(full ? "FULL" : "LIMITED")}" : "";
        return $"{string.Join(' ', words)}{range}\n";
    }
}
