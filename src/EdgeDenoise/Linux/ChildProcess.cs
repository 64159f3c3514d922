using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Linux;

/// <summary>Another program, started through no shell. Its standard error is always drained, and it never outlives us.</summary>
internal sealed class ChildProcess<TLog> : IDisposable
    where TLog : ChildLog
{
    private const int PollMilliseconds = 100;

    // A program that is on its way out can take seconds on a busy board. One that is only asked to go may be ignoring that.
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(10), TimeToObey = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly TLog _log;
    private readonly Lock _logGate = new();
    private readonly byte[] _chunk = new byte[64 * 1024];
    private readonly Thread _keeper;
    private volatile bool _disposed;

    /// <param name="isHelper">
    /// Whether it works for us alone. It then reads what we send instead of our standard input, and Ctrl-C does not reach it,
    /// so that it can finish our last frames.
    /// </param>
    /// <exception cref="FailureException">It cannot be started.</exception>
    public ChildProcess(string program, IEnumerable<string> arguments, TLog log, bool isHelper)
    {
        (Name, _log) = (Path.GetFileName(program), log);
        _process = new Process { StartInfo = StartInfo([program, .. arguments], isHelper) };
        var started = new TaskCompletionSource();
        _keeper = Background.Start($"{Name} log", () => Keep(started));
        started.Task.GetAwaiter().GetResult();
        if (isHelper)
        {
            Posix.StopBlocking(InputDescriptor);
        }
    }

    public string Name { get; }

    public SafePipeHandle Output => HandleOf(_process.StandardOutput.BaseStream);

    public int InputDescriptor => (int)HandleOf(_process.StandardInput.BaseStream).DangerousGetHandle();

    private int LogDescriptor => (int)HandleOf(_process.StandardError.BaseStream).DangerousGetHandle();

    /// <summary>Reads the log, with everything in it that the program has said so far.</summary>
    public T ReadLog<T>(Func<TLog, T> read)
    {
        lock (_logGate)
        {
            _ = DrainLog();
            return read(_log);
        }
    }

    /// <summary>Writes to its standard input. False if it has closed that.</summary>
    /// <exception cref="TimeoutException">It took no byte for that long.</exception>
    public bool TrySend(ReadOnlySpan<byte> bytes, TimeSpan patience)
    {
        // Waits are counted instead of timed, so that a machine that was suspended blames nobody.
        for (long waited = 0; !bytes.IsEmpty;)
        {
            int count = Posix.WriteSome(InputDescriptor, bytes, PollMilliseconds);
            if (count < 0)
            {
                return false;
            }

            bytes = bytes[count..];
            waited = count > 0 ? 0 : waited + PollMilliseconds;
            if (waited > patience.TotalMilliseconds)
            {
                throw new TimeoutException();
            }
        }

        return true;
    }

    public void CloseInput() => _process.StandardInput.BaseStream.Dispose();

    /// <summary>The program's exit code, or null if it is still there after ten seconds, or after the time given.</summary>
    public int? WaitForExit(TimeSpan? patience = null) => _process.WaitForExit(patience ?? TimeToExit) ? _process.ExitCode : null;

    /// <summary>A message that says what the program did, and ends with its last lines.</summary>
    public string Describe(string what) =>
        $"{Name} {what}. " + (ReadLog(log => log.LastWords) is [_, ..] said ? $"Its last words:{said}" : "It said nothing.");

    /// <summary>Says that it has gone, once one of its pipes has closed.</summary>
    public string DescribeEnd(string when) =>
        Describe(WaitForExit() is { } code ? $"ended {when}, with exit code {code}" : $"closed its output {when}");

    /// <summary>Asks it to end, as Ctrl-C does.</summary>
    public void Interrupt()
    {
        if (!_process.HasExited)
        {
            Posix.Interrupt(_process.Id);
        }
    }

    /// <summary>Ends it. It is asked first, so that it can close files of its own.</summary>
    public void Stop()
    {
        Interrupt();
        if (WaitForExit(TimeToObey) is null)
        {
            _process.Kill(entireProcessTree: true);
            _ = WaitForExit();
        }
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        // A closed pipe frees it if it is blocked in a write.
        _process.StandardOutput.Dispose();
        if (_process.StartInfo.RedirectStandardInput)
        {
            CloseInput();
        }

        Stop();
        _disposed = true;
        _keeper.Join();
        _process.StandardError.Dispose();
        _process.Dispose();
    }

    private static ProcessStartInfo StartInfo(string[] command, bool isHelper)
    {
        // Both are util-linux's, and both become the program. Through setpriv, the kernel ends it when we are killed outright.
        string[] words = [.. Through("setpriv", "--pdeathsig", "KILL"), .. isHelper ? Through("setsid") : [], .. command];
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardInput = isHelper,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would hide or recolour the lines that tell the geometry, or copy a URL's password into a report file.
        foreach (string name in (string[])["LIBCAMERA_LOG_LEVELS", "LIBCAMERA_LOG_FILE", "AV_LOG_FORCE_COLOR", "FFREPORT"])
        {
            start.Environment.Remove(name);
        }

        return start;

        static string[] Through(string tool, params string[] options) =>
            (Programs.Find(tool) ?? $"/usr/bin/{tool}") is var path && File.Exists(path) ? [path, .. options] : [];
    }

    private static SafePipeHandle HandleOf(Stream pipe) => ((PipeStream)pipe).SafePipeHandle;

    // The kernel's signal comes when the thread that started the program ends, so that is this one, and it stays.
    private void Keep(TaskCompletionSource started)
    {
        try
        {
            _process.Start();
            started.SetResult();
        }
        catch (Win32Exception error)
        {
            started.SetException(new FailureException($"Cannot start {Name}: {Posix.Describe(error.NativeErrorCode)}."));
            return;
        }

        for (bool open = true; !_disposed;)
        {
            // poll(2) skips a negative descriptor, and only waits.
            if (Posix.WaitToRead(open ? LogDescriptor : -1, open ? PollMilliseconds : PollMilliseconds / 5))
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
        if (!Posix.WaitToRead(LogDescriptor, milliseconds: 0))
        {
            return true;
        }

        int count = Posix.Read(LogDescriptor, _chunk);
        _log.Hear(_chunk.AsSpan(0, Math.Max(count, 0)));
        return count > 0;
    }
}
