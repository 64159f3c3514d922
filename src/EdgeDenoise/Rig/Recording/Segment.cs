using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Formats.Y4m;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Rig.Recording;

/// <summary>One file of an uncompressed recording: Y4M where that can hold the frames, and otherwise raw.</summary>
/// <param name="Path">The file.</param>
/// <param name="Sink">What writes it.</param>
/// <param name="MaxFrames">The frames that fit in the room that was made for it.</param>
internal sealed record Segment(string Path, FrameSink Sink, long MaxFrames)
{
    public const string Mp4Ending = ".mp4";

    // A segment goes as a whole, so this is also the most of the budget that lies unused.
    public const double BudgetShare = 1.0 / 8;

    public static readonly string[] Endings = [".y4m", ".raw", Mp4Ending];

    private const int MaxHeaderBytes = 256;

    public static Segment Open(BudgetFolder folder, FrameLayout layout, StreamInfo source)
    {
        // Without a Y4M input's own tags, the header is short and every frame is the same length.
        char? fieldOrder = source.FieldOrder == 'm' ? null : source.FieldOrder;
        var info = source with { IsStill = false, FormatTags = null, FieldOrder = fieldOrder };
        var type = FormatTable.TypeFitting(layout, info);
        long frameBytes = StoredFrameBytes(layout, type);
        var (stem, room) = folder.MakeRoom(layout, MaxHeaderBytes + frameBytes, BudgetShare);
        string path = stem + Endings[type == Y4mFormat.Type ? 0 : 1];
        return new(path, Outputs.OpenFile(path, layout, info, type), (room - MaxHeaderBytes) / frameBytes);
    }

    /// <summary>The room that a segment of one such frame takes.</summary>
    public static long LeastBytes(FrameLayout layout) =>
        MaxHeaderBytes + StoredFrameBytes(layout, FormatTable.TypeFitting(layout, new StreamInfo()));

    /// <summary>Cuts off the part of a frame or a fragment that a kill or a power cut left at the end of a segment.</summary>
    public static void Repair(StoredFile segment)
    {
        try
        {
            CutToWholeFrames(segment);
        }
        catch (Exception error) when (Failures.IsOperational(error))
        {
            Messages.Warning($"Cannot check the end of {segment.File.FullName}: {error.Message}");
        }
    }

    /// <summary>Closes the file and waits until it is on the disk, so that a power cut can harm only the open segment.</summary>
    public void Close()
    {
        Sink.Dispose();
        using var written = Posix.Open(Path, Posix.ReadOnly);
        if (written is not null && Posix.Sync((int)written.DangerousGetHandle()) is not 0 and int error)
        {
            Messages.Warning($"{Path} may not have reached the disk: {Posix.Describe(error)}.");
        }
    }

    private static void CutToWholeFrames(StoredFile segment)
    {
        using var file = File.OpenHandle(segment.File.FullName, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        long whole = segment.File.Extension == Mp4Ending ? Mp4Fragments.WholeLength(file) : WholeLength(file, segment);
        if (whole == 0)
        {
            segment.File.Delete();
        }
        else if (whole < RandomAccess.GetLength(file))
        {
            RandomAccess.SetLength(file, whole);
            Messages.Note($"cut an unfinished frame from {segment.File.FullName}");
        }
    }

    private static long WholeLength(SafeFileHandle file, StoredFile segment)
    {
        var type = FormatTable.TypeOfExtension(segment.File.Name)!;
        Span<byte> start = stackalloc byte[MaxHeaderBytes];
        int headerBytes = type == Y4mFormat.Type ? start[..RandomAccess.Read(file, start, 0)].IndexOf((byte)'\n') + 1 : 0;
        long length = RandomAccess.GetLength(file), frameBytes = StoredFrameBytes(segment.Layout, type);
        return length - headerBytes < frameBytes ? 0 : length - ((length - headerBytes) % frameBytes);
    }

    private static long StoredFrameBytes(FrameLayout layout, OutputType type) =>
        OutputPlan.For(type, layout, new StreamInfo()).Stored.FrameBytes + (type == Y4mFormat.Type ? "FRAME\n".Length : 0);
}
