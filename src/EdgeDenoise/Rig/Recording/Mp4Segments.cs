using System.Buffers.Binary;
using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig.Recording;

/// <summary>
/// Shares one encoder's output out among a recording's files, so that no frame is lost between two of them. Every fragment
/// starts with a key frame, and its size is known before it is written, so the budget holds to the byte.
/// </summary>
/// <param name="layout">The camera's frames, for the files' names.</param>
internal sealed class Mp4Segments(BudgetFolder folder, TimeSpan segmentLength, FrameLayout layout)
    : Destination("the recording", Arguments, "pipe:1")
{
    private const int TicksPerSecond = 90_000;

    private OutputFile? _file;
    private long _room, _firstTick, _syncedAt;

    private static string[] Arguments =>
        ["-f", "mp4", "-movflags", $"{Mp4Destination.Flags}+skip_trailer", "-video_track_timescale", $"{TicksPerSecond}"];

    public static FrameSink Open(BudgetFolder folder, RecordSettings record, FrameLayout layout, StreamInfo source)
    {
        var info = source with { FormatTags = null };
        var plan = OutputPlan.For(EncodedFormats.Mp4Type, layout, info);

        // Of key frames at most two seconds apart, one falls on the end of each segment.
        double seconds = record.SegmentLength.TotalSeconds;
        var segments = new Mp4Segments(folder, record.SegmentLength, layout.Unpadded())
        {
            NeedsPromptFrames = true,
            KeySeconds = seconds / Math.Ceiling(seconds / 2),
        };
        return plan.Convert(layout, info, new EncoderSink(plan.Stored, info, record.Encoder!, segments));
    }

    public override void Receive(InputStream output)
    {
        var mp4 = new Mp4Fragments(output);
        byte[] header = mp4.TryReadHeader() ? mp4.Boxes.ToArray() : [];
        while (mp4.TryReadFragment())
        {
            // After its version and flags, this box holds the time of the fragment's first frame in 64 bits.
            var time = Mp4Fragments.Find(mp4.Boxes, "mooftraftfdt"u8)[4..];
            long tick = BinaryPrimitives.ReadInt64BigEndian(time);
            if (_file is null || mp4.Bytes > _room || tick - _firstTick >= 0.99 * segmentLength.TotalSeconds * TicksPerSecond)
            {
                StartSegment(header, mp4.Bytes);
                _firstTick = tick;
            }

            BinaryPrimitives.WriteInt64BigEndian(time, tick - _firstTick);
            _room -= mp4.Bytes;
            if (!mp4.TryCopyFragment(_file!))
            {
                return;
            }

            _file!.EndFrame();
            FileDestination.SyncNowAndThen(_file, ref _syncedAt);
        }
    }

    public override void Dispose()
    {
        CloseSegment();
        base.Dispose();
    }

    private void CloseSegment()
    {
        if (_file is not null)
        {
            FileDestination.Sync(_file);
            _file.Dispose();
            _file = null;
        }
    }

    private void StartSegment(byte[] header, long fragmentBytes)
    {
        CloseSegment();
        var (stem, room) = folder.MakeRoom(layout, header.Length + fragmentBytes, Segment.BudgetShare);
        (_file, _room) = (OutputFile.Create(stem + Segment.Mp4Ending), room - header.Length);
        _file.Write(header);
    }
}
