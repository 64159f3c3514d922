using EdgeDenoise.Files;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Mjpeg;

/// <summary>
/// Every frame of a Motion JPEG file or pipe, each decoded whole. A damaged frame is passed over, and is an error at the end.
/// </summary>
internal sealed class MjpegSource : FrameSource
{
    // A frame that never ends must not use up a small board's memory.
    private const int MostFrameBytes = 64 << 20;

    // Frames are counted by reading them all, which is not worth the wait for a long recording.
    private const long MostBytesCounted = 256 << 20;

    // A pipe that stays open this long after its first picture is a camera's.
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly InputStream _input;
    private readonly JpegSplitter _splitter;
    private readonly SourceSettings _settings;
    private readonly JpegSegments _segments;
    private StillSource _frame;
    private long _number;
    private bool _isFirst = true;

    private MjpegSource(InputStream input, JpegSplitter splitter, SourceSettings settings, StillSource first, StreamInfo info)
        : base(input.Name, first.Layout, info) =>
        (_input, _splitter, _settings, _frame, _segments) = (input, splitter, settings, first, (JpegSegments)info.Original!);

    public override bool CanRewind => true;

    /// <summary>A video, or a still if no picture like the first follows it.</summary>
    public static FrameSource Open(InputStream input, SourceSettings settings)
    {
        var splitter = new JpegSplitter(input);
        splitter.ReadGap();
        bool isMultipart = !splitter.Bytes.IsEmpty;
        long start = input.Position;
        bool whole = splitter.ReadPicture();
        byte[] first = splitter.Bytes.ToArray();
        var segments = new JpegSegments();
        segments.ReadFrom(first);
        if (!whole && input.PeekByte() < 0)
        {
            input.ThrowIfStopped();
        }

        if (!StartsVideo(input, splitter, segments, whole) && !isMultipart)
        {
            splitter.ReadRest();
            segments.Trailer = splitter.Bytes.ToArray();
            var still = StillSource.OfJpeg(input, first, segments, settings, isStill: true);
            input.Dispose();
            return still;
        }

        bool hasText = isMultipart || splitter.Bytes.ContainsAnyExcept((byte)0, (byte)0xff);
        splitter.MostBytes = MostFrameBytes;
        long? frames = input.Remaining < MostBytesCounted ? CountFrames(input, start) : null;
        var (frame, bad) = FirstSound(input, splitter, settings, segments, first);
        var info = frame.Info with { IsStill = false, WasYuv = true, IsFullRange = true, File = input.File };
        var source = new MjpegSource(input, splitter, settings, frame, info)
        {
            FrameCount = frames,
            BadFrames = bad,
            _number = bad + 1,
        };
        if (hasText)
        {
            source.LeaveOutGap(isFiller: true);
        }

        return source;
    }

    public override void Dispose()
    {
        _frame.Dispose();
        _input.Dispose();
    }

    protected override bool StartFrame()
    {
        if (_isFirst)
        {
            _isFirst = false;
            return true;
        }

        while (SkipToPicture())
        {
            _number++;
            if (!_splitter.ReadPicture() && _input.PeekByte() < 0)
            {
                _input.ThrowIfStopped();
                throw new InputException($"{Name} is cut off in frame {_number}. The rest was lost in recording or copying.");
            }

            _frame.Dispose();
            _segments.ReadFrom(_splitter.Bytes);
            try
            {
                _frame = StillSource.OfJpeg(_input, _splitter.Bytes, _segments, _settings, isStill: false);
            }
            catch (InputException error)
            {
                WarnOfDamage(BadFrames++, _number, error);
                continue;
            }

            return _frame.Layout == Layout ? true : throw new InputException(
                $"{Name}: frame {_number} is {_frame.Layout}, and those before it are {Layout}. {Advice.SplitJpegs}.");
        }

        return BadFrames == 0 || _input.Stop.IsCancellationRequested
            ? false
            : throw new InputException($"{BadFrames} of the {_number} frames of {Name} are damaged, and were left out.");
    }

    protected override RowBatch FetchRows(int plane, int first, int count) => _frame.Rows(first, count);

    // Phones and cameras append previews and gain maps to a still. They list them in an MPF segment, or they differ in size.
    private static bool StartsVideo(InputStream input, JpegSplitter splitter, JpegSegments first, bool firstIsWhole)
    {
        var usualTimeout = input.Timeout;
        try
        {
            input.Timeout = first.ListsOtherPictures || first.HasUnknownSegments ? usualTimeout : LongestPause;
            splitter.ReadGap();
            if (first.ListsOtherPictures || !splitter.IsAtPicture)
            {
                return false;
            }
        }
        catch (TimeoutException)
        {
            return true;
        }
        finally
        {
            input.Timeout = usualTimeout;
        }

        if (input.File is null || !firstIsWhole)
        {
            return true;
        }

        long start = input.Position;
        var (ahead, second) = (new JpegSplitter(input), new JpegSegments());
        ahead.ReadPicture();
        second.ReadFrom(ahead.Bytes);
        input.Seek(start);
        return second.Size is null || first.Size is null || second.Size == first.Size;
    }

    private static long CountFrames(InputStream input, long start)
    {
        long resume = input.Position, frames = 0;
        var splitter = new JpegSplitter(input);
        for (input.Seek(start); input.PeekByte() >= 0;)
        {
            frames += splitter.IsAtPicture ? 1 : 0;
            _ = splitter.IsAtPicture ? splitter.ReadPicture() : input.ReadByte() >= 0;
        }

        input.Seek(resume);
        return frames;
    }

    // A USB camera's first frames are often damaged.
    private static (StillSource Frame, int Bad) FirstSound(
        InputStream input, JpegSplitter splitter, SourceSettings settings, JpegSegments segments, ReadOnlySpan<byte> picture)
    {
        const int MostTried = 30;
        for (int bad = 0; ; bad++)
        {
            try
            {
                return (StillSource.OfJpeg(input, picture, segments, settings, isStill: false), bad);
            }
            catch (InputException error) when (bad < MostTried)
            {
                splitter.ReadGap();
                if (!splitter.IsAtPicture)
                {
                    throw;
                }

                WarnOfDamage(bad, bad + 1, error);
                splitter.ReadPicture();
                picture = splitter.Bytes;
                segments.ReadFrom(picture);
            }
        }
    }

    private static void WarnOfDamage(long earlier, long number, InputException error)
    {
        if (earlier == 0)
        {
            Messages.Warning($"Frame {number} is passed over, as any other damaged frame will be. {error.Message}");
        }
    }

    private bool SkipToPicture()
    {
        while (_input.HasMore())
        {
            if (_input.PeekByte() == 0xff && _splitter.IsAtPicture)
            {
                return true;
            }

            if (_input.ReadByte() is not (0 or 0xff) and var skipped)
            {
                LeaveOutGap(JpegSplitter.IsFiller(skipped));
            }
        }

        return false;
    }

    private void LeaveOutGap(bool isFiller)
    {
        string what = isFiller ? "the text between its frames" : "the data between its frames";
        if (!Info.LeftOut.Contains(what))
        {
            Info.LeftOut.Add(what);
            if (!isFiller)
            {
                Messages.Warning($"{Name} has something that is no picture after frame {_number}. That is left out.");
            }
        }
    }
}
