using System.Diagnostics;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>Hands frames to ffmpeg row by row, each with its time. It owns the destination.</summary>
internal sealed class EncoderSink : FrameSink
{
    // The first is well within systemd's watchdog.
    private static readonly TimeSpan LivePatience = TimeSpan.FromSeconds(10), FilePatience = TimeSpan.FromSeconds(30);

    private readonly byte[] _pending = new byte[64 * 1024];
    private readonly Destination _destination;
    private readonly EncoderCommand _command;
    private readonly StreamInfo _info;
    private Encoder? _encoder;
    private TimeSpan _start, _time;
    private long _frames, _startedAt;
    private int _pendingBytes;
    private bool _midFrame, _disposed;

    /// <summary>Closes the destination on failure too.</summary>
    public EncoderSink(FrameLayout layout, StreamInfo info, EncoderSettings settings, Destination destination)
        : base(layout)
    {
        (_info, _destination) = (info, destination);
        try
        {
            Ffmpeg.Require($"Writing {destination.Name}");
            _command = new EncoderCommand(Layout, info, settings, destination);
        }
        catch
        {
            destination.Dispose();
            throw;
        }
    }

    public override void BeginFrame()
    {
        if (_midFrame)
        {
            throw new OutputException($"Cannot write {_destination.Name}: the encoder has been given part of a frame.");
        }

        if (_encoder is null)
        {
            Start();
        }

        var time = _command.FollowsClock ? _info.Clock!.Time - _start : TimeSpan.FromSeconds(_frames / _command.Rate.Value);

        // A damaged file's times can stand still or run backwards, and no container takes that.
        var tick = TimeSpan.FromSeconds(_command.Tick.Value);
        _time = _frames == 0 || time >= _time + (tick / 2) ? time : _time + tick;
        if (_destination.IsWatched && !_info.IsLive && _time - Stopwatch.GetElapsedTime(_startedAt) is { Ticks: > 0 } early)
        {
            Thread.Sleep(early);
        }

        _midFrame = true;
        TimedFrames.WritePrefix(_pending, _time, Layout.FrameBytes);
        _pendingBytes = TimedFrames.PrefixBytes;
    }

    public override void WriteRows(in RowBatch rows)
    {
        if (rows.Stride == rows.RowBytes)
        {
            Write(rows.Bytes[..(rows.Count * rows.Stride)]);
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            Write(rows[i]);
        }
    }

    public override void EndFrame()
    {
        Flush();
        _midFrame = false;
        _frames++;
    }

    public override void Complete()
    {
        _encoder?.Finish();
        _destination.Complete();
    }

    public override void Stop()
    {
        if (_encoder is { HasEnded: false } && _frames > 0)
        {
            _encoder.Finish(cutSoundAfter: _command.HasMoreSound ? _frames : null);
        }
    }

    public override void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        try
        {
            Stop();
        }
        catch (Exception error) when (Failures.IsOperational(error))
        {
            Messages.Warning(error.Message);
        }
        catch (OutputClosedException)
        {
            // Nobody is left to take the last frames.
        }

        _encoder?.Dispose();
        _destination.Dispose();
    }

    private void Start()
    {
        (_start, _startedAt) = (_command.FollowsClock ? _info.Clock!.Time : TimeSpan.Zero, Stopwatch.GetTimestamp());
        var patience = _destination.MayPause ? TimeSpan.MaxValue : _info.IsLive ? LivePatience : FilePatience;
        _encoder = new Encoder(_command.Arguments(_start), _destination, patience, showsFrames: _command.HasSound);
        Send(TimedFrames.Header(Layout, _command.Rate));
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _pending.Length - _pendingBytes)
        {
            Flush();
            Send(bytes);
            return;
        }

        bytes.CopyTo(_pending.AsSpan(_pendingBytes));
        _pendingBytes += bytes.Length;
    }

    private void Flush()
    {
        Send(_pending.AsSpan(0, _pendingBytes));
        _pendingBytes = 0;
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _encoder!.Send(bytes);
        }
        catch (OutputException error)
            when (_command.UsesHardware && error.Message.Contains("v4l2", StringComparison.OrdinalIgnoreCase))
        {
            H264.GiveUpHardware(_destination.Container);
            throw new OutputException(
                $"{error.Message}\nThat is the hardware encoder. With --quality 23, libx264 is used instead.");
        }
    }
}
