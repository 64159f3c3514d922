using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Cameras.Rpicam;

/// <summary>A running camera program. Its standard error is always drained, and it never outlives us.</summary>
internal sealed class RpicamProcess : IDisposable
{
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly RpicamLog _log = new();
    private readonly Lock _logGate = new();
    private readonly Thread _keeper;
    private volatile bool _disposed;

    public RpicamProcess(RpicamCommand command)
    {
        Name = Path.GetFileName(command.FindProgram());
        _process = new Process { StartInfo = StartInfo(command) };
        var started = new TaskCompletionSource();
        _keeper = new Thread(() => Keep(started)) { IsBackground = true, Name = "rpicam log" };
        _keeper.Start();
        started.Task.GetAwaiter().GetResult();
    }

    public string Name { get; }

    public SafePipeHandle Output => HandleOf(_process.StandardOutput);

    private int LogDescriptor => (int)HandleOf(_process.StandardError).DangerousGetHandle();

    /// <summary>Reads the log, with everything in it that the program has said so far.</summary>
    public T ReadLog<T>(Func<RpicamLog, T> read)
    {
        lock (_logGate)
        {
            _ = DrainLog();
            return read(_log);
        }
    }

    /// <summary>Once its output has ended: the program's exit code, or null if it is still there.</summary>
    public int? WaitForExit() => _process.WaitForExit(TimeToExit) ? _process.ExitCode : null;

    public InputException Failure(string what) =>
        new($"{Name} {what}. " + (ReadLog(log => log.LastWords) is [_, ..] said ? $"Its last words:{said}" : "It said nothing."));

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        // Asked first, so that it can close files of its own. A closed pipe frees it if it is blocked in a write.
        _process.StandardOutput.Dispose();
        if (!_process.HasExited)
        {
            Posix.Interrupt(_process.Id);
        }

        if (WaitForExit() is null)
        {
            _process.Kill(entireProcessTree: true);
            _ = WaitForExit();
        }

        _disposed = true;
        _keeper.Join();
        _process.StandardError.Dispose();
        _process.Dispose();
    }

    private static ProcessStartInfo StartInfo(RpicamCommand command)
    {
        // Through util-linux's setpriv, the kernel ends the program also when we are killed outright.
        var start = Programs.Find("setpriv") is { } setpriv
            ? new ProcessStartInfo(setpriv, ["--pdeathsig", "KILL", command.FindProgram(), .. command.Arguments])
            : new ProcessStartInfo(command.FindProgram(), command.Arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Either would hide the lines that tell the geometry.
        start.Environment.Remove("LIBCAMERA_LOG_LEVELS");
        start.Environment.Remove("LIBCAMERA_LOG_FILE");
        return start;
    }

    private static SafePipeHandle HandleOf(StreamReader reader) => ((PipeStream)reader.BaseStream).SafePipeHandle;

    // The kernel's signal comes when the thread that started the program ends, so that is this one, and it stays.
    private void Keep(TaskCompletionSource started)
    {
        const int PollMilliseconds = 100;
        try
        {
            _process.Start();
            started.SetResult();
        }
        catch (Win32Exception error)
        {
            started.SetException(new InputException($"Cannot start {Name}: {Posix.Describe(error.NativeErrorCode)}."));
            return;
        }

        for (bool open = true; !_disposed;)
        {
            // poll(2) skips a negative descriptor, and only waits.
            if (Posix.WaitToRead(open ? LogDescriptor : -1, PollMilliseconds))
            {
                lock (_logGate)
                {
                    open = DrainLog();
                }
            }
        }
    }

    /// <summary>Takes what is waiting, which is at most a pipe's worth. False once the program has closed its end.</summary>
    private bool DrainLog()
    {
        Span<byte> chunk = stackalloc byte[64 * 1024];
        if (!Posix.WaitToRead(LogDescriptor, milliseconds: 0))
        {
            return true;
        }

        int count = Posix.Read(LogDescriptor, chunk);
        _log.Hear(chunk[..Math.Max(count, 0)]);
        return count > 0;
    }
}
