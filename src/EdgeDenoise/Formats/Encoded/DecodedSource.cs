using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>Every frame that ffmpeg decodes, once, with its time.</summary>
internal sealed class DecodedSource : FrameSource
{
    private readonly Decoder _decoder;
    private readonly Decoding _job;
    private byte[] _batch = [];
    private long _frames, _lastTicks;
    private TimeSpan _lead;
    private bool _hasChanged;

    private DecodedSource(Decoder decoder, Decoding job, FrameLayout layout, StreamInfo info)
        : base(job.Name, layout, info) => (_decoder, _job, FrameCount) = (decoder, job, job.FrameCount);

    public override bool CanRewind => false;

    // An edit list hides some of the frames that an MP4 counts, and fragments add to them.
    public override long? ExactFrameCount => null;

    public static DecodedSource Open(Decoding job, SourceSettings settings, CancellationToken stop)
    {
        var decoder = new Decoder(job, stop);
        try
        {
            if (!HasMore(decoder))
            {
                decoder.Frames.ThrowIfStopped();
                throw decoder.Ended("before the first frame");
            }

            var (layout, info) = decoder.Process.ReadLog(log => log.Describe(job.Name));
            if (job.Media is null && decoder.Process.ReadLog(log => log.HasSound))
            {
                Messages.WarnOnce($"The sound of {job.Name} is left out. Only that of a file can be kept.");
            }

            return new DecodedSource(decoder, job, layout.WithBayerOrder(job.Name, settings.BayerOrder), job.Describe(info));
        }
        catch
        {
            decoder.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        _decoder.Dispose();
        _job.Origin?.Dispose();
    }

    protected override bool StartFrame()
    {
        bool hasMore = HasMore(_decoder);
        (DroppedFrames, BadFrames) = _job.Losses?.Invoke() ?? default;
        if (!hasMore)
        {
            CheckTheEnd();
            return false;
        }

        if (!_hasChanged && _decoder.Process.ReadLog(static log => log.Change) is { } change)
        {
            _hasChanged = true;
            Info.LeftOut.Add("the size or format of its later frames");
            Messages.WarnOnce($"{Name} changes from {change}. All frames are converted to match the first.");
        }

        long? ticks = _decoder.Process.ReadLog(static log => log.TakeTicks());
        Info.Clock?.Time = TimeOf(ticks, Info.Clock);
        _lastTicks = ticks ?? _lastTicks;
        _frames++;
        return true;
    }

    protected override RowBatch FetchRows(int plane, int first, int count)
    {
        int rowBytes = Layout.RowBytes(plane);
        _batch = _batch.Length < count * rowBytes ? new byte[count * rowBytes] : _batch;
        var rows = _batch.AsSpan(0, count * rowBytes);
        try
        {
            if (_decoder.Frames.Read(rows) < rows.Length)
            {
                _decoder.Frames.ThrowIfStopped();
                throw _decoder.Ended($"in the middle of frame {_frames}");
            }
        }
        catch (TimeoutException)
        {
            throw _decoder.Stalled();
        }

        return new RowBatch(rows, plane, first, count, rowBytes, rowBytes);
    }

    private static bool HasMore(Decoder decoder)
    {
        try
        {
            return decoder.Frames.HasMore();
        }
        catch (TimeoutException)
        {
            throw decoder.Stalled();
        }
    }

    private TimeSpan TimeOf(long? ticks, FrameClock clock)
    {
        var expected = clock.Time + TimeSpan.FromSeconds(_frames == 0 ? 0 : 1 / (Info.FrameRate?.Value ?? 30));
        if (ticks * clock.Tick?.Value is not { } seconds)
        {
            return expected;
        }

        // Where H.264 or H.265 over RTSP starts with a key frame, ffmpeg counts from the second frame, and gives both 0.
        var time = TimeSpan.FromSeconds(Math.Clamp(seconds, int.MinValue, int.MaxValue));
        _lead = Info.IsLive && _frames == 1 && time <= clock.Time ? expected - time : _lead;
        return time + _lead;
    }

    private void CheckTheEnd()
    {
        if (_decoder.Frames.WasStopped())
        {
            return;
        }

        _decoder.ThrowIfFeedFailed();
        var ffmpeg = _decoder.Process;
        if (ffmpeg.WaitForExit() != 0)
        {
            throw _decoder.Ended($"after frame {_frames}");
        }

        _job.Media?.IsExhausted = true;
        if (ffmpeg.ReadLog(log => log.MissedTheEnd))
        {
            throw new InputException($"{Name} is cut off after frame {_frames}: {ffmpeg.Describe("could read no more")}");
        }

        if (_job.MissingBytes?.Invoke() is > 0 and long missing)
        {
            throw new InputException($"{Name} is cut off after frame {_frames}: at least {missing} of its bytes are missing.");
        }

        if (!Info.IsLive && ffmpeg.ReadLog(log => log.HasErrors))
        {
            Info.LeftOut.Add("what could not be decoded");
            Messages.Warning($"{Name} is damaged in places: {ffmpeg.Describe("concealed or skipped what it could not decode")}");
        }
        else if (EndsBeforeItsCount())
        {
            Info.LeftOut.Add("what could not be decoded");
            Messages.Warning($"{Name} may be damaged: its header counts {FrameCount} frames, and it ends after {_frames}.");
        }
    }

    // A download that broke off can have its full length, and end in zeros. A decoder gives its last few frames no time.
    private bool EndsBeforeItsCount()
    {
        const int SpareFrames = 8;
        double ticksPerFrame = Math.Max((double)_lastTicks / Math.Max(_frames - 1, 1), 1);
        return _job.Media is { CountsTicks: true } && _frames < FrameCount && _frames > 1
            && FrameCount - _lastTicks > SpareFrames * ticksPerFrame;
    }
}
