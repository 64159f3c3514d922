using System.Runtime.ExceptionServices;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>A running ffmpeg that takes frames, with the thread that takes its output. Any failure ends it.</summary>
internal sealed class Encoder : IDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly ChildProcess<ShownFramesLog> _ffmpeg;
    private readonly Destination _destination;
    private readonly TimeSpan _patience;
    private readonly Thread _receiver;
    private volatile ExceptionDispatchInfo? _receiveFailure;

    /// <param name="patience">How long ffmpeg may take no byte before it counts as stalled.</param>
    /// <param name="showsFrames">Whether the arguments have <see cref="ShownFramesLog.Filter"/>.</param>
    public Encoder(string[] arguments, Destination destination, TimeSpan patience, bool showsFrames)
    {
        (_destination, _patience) = (destination, patience);
        _ffmpeg = Ffmpeg.Start(arguments, new ShownFramesLog(destination.Name), showsFrames ? "info" : "warning");
        Posix.EnlargePipe(_ffmpeg.InputDescriptor);
        _receiver = Background.Start("encoder output", Receive);
    }

    /// <summary>Whether it has finished or failed.</summary>
    public bool HasEnded { get; private set; }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_receiveFailure is not null || !_ffmpeg.TrySend(bytes, _patience))
            {
                throw Failure(_ffmpeg.DescribeEnd("too early"));
            }
        }
        catch (TimeoutException)
        {
            throw Stalled();
        }
    }

    /// <summary>Waits until all that was sent is written.</summary>
    /// <param name="cutSoundAfter">The frames that were sent, if ffmpeg is not to copy the sound that lies beyond them.</param>
    public void Finish(long? cutSoundAfter = null)
    {
        // A file's encoder holds some dozens of frames back, and those of a large picture take a small board a while.
        const int Interrupted = 255, TimesLonger = 2;
        if (cutSoundAfter is { } frames)
        {
            // While its input is open, ffmpeg takes no sound beyond the last frame. An interrupt makes it code the frames that
            // have passed its filters, and abandon the others.
            AwaitFrames(frames);
            _ffmpeg.Interrupt();
        }

        _ffmpeg.CloseInput();
        int? code = _ffmpeg.WaitForExit(_patience == TimeSpan.MaxValue ? Timeout.InfiniteTimeSpan : TimesLonger * _patience);
        if (code is null)
        {
            throw Stalled();
        }

        if ((code != 0 && !(cutSoundAfter is not null && code == Interrupted)) || _ffmpeg.ReadLog(log => log.LostTheEnd))
        {
            throw Failure(_ffmpeg.Describe($"could not finish, and ended with exit code {code}"));
        }

        HasEnded = true;
        _receiver.Join();
        _receiveFailure?.Throw();
    }

    public void Dispose()
    {
        End();
        _ffmpeg.Dispose();
        _closing.Dispose();
    }

    private void AwaitFrames(long frames)
    {
        var poll = TimeSpan.FromMilliseconds(20);
        for (long passed = 0, idlePolls = 0; passed < frames && _ffmpeg.WaitForExit(poll) is null;)
        {
            long now = _ffmpeg.ReadLog(static log => log.Frames);
            (passed, idlePolls) = (now, now > passed ? 0 : idlePolls + 1);
            if (idlePolls * poll > _patience)
            {
                throw Stalled();
            }
        }
    }

    private OutputException Stalled() => Failure(_ffmpeg.Describe($"stalled: it took no frame for {_patience.TotalSeconds:0} s"));

    // Where we could not store ffmpeg's output, that is the cause, and ffmpeg's end only follows from it.
    private OutputException Failure(string description)
    {
        End();
        _receiveFailure?.Throw();
        return new OutputException($"Cannot write {_destination.Name}: {description}");
    }

    private void End()
    {
        HasEnded = true;
        _ffmpeg.Stop();
        if (!_receiver.Join(TimeSpan.FromSeconds(5)))
        {
            _closing.Cancel();
            _receiver.Join();
        }
    }

    private void Receive()
    {
        // Closing the pipe is what tells ffmpeg that we have failed.
        using var output = new InputStream(_ffmpeg.Output, _ffmpeg.Name, _closing.Token);
        try
        {
            _destination.Receive(output);
        }
        catch (Exception error)
        {
            _receiveFailure = error is OperationCanceledException ? null : ExceptionDispatchInfo.Capture(error);
        }
    }
}
