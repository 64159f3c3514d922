using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace EdgeDenoise.Tests;

/// <summary>Runs the program, or any other, as a user would: in a process of its own.</summary>
internal static class Cli
{
    /// <summary>The launcher of the build under test.</summary>
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "edgedenoise");

    /// <summary>Runs the program with nothing on its standard input.</summary>
    public static RunResult Run(params string[] arguments) => Pipe([], arguments);

    /// <summary>Runs the program with these bytes on its standard input.</summary>
    public static RunResult Pipe(byte[] input, params string[] arguments) => RunTool(Program, arguments, input);

    public static RunResult RunTool(string tool, string[] arguments, byte[]? input = null)
    {
        using var running = new RunningProgram(tool, arguments);
        return running.Finish(input);
    }

    /// <summary>Starts the program, for a test that talks to it while it runs.</summary>
    public static RunningProgram Start(params string[] arguments) => new(Program, arguments);

    /// <summary>A zombie, which waits for a parent that may never ask, has no executable any more.</summary>
    public static bool IsRunning(string processId) => Linux.FileStatus.Of($"/proc/{processId.Trim()}/exe") is not null;

    /// <summary>Polls until something holds. The patience is for loaded machines.</summary>
    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed < RunningProgram.Patience, $"Timed out waiting until {what}.");
        }
    }
}

/// <summary>How a process ended and what it wrote.</summary>
internal sealed record RunResult(int ExitCode, byte[] Output, string Error)
{
    public string Text => Encoding.UTF8.GetString(Output);

    public RunResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts the exit code, and a message of ours that has all these words.</summary>
    public RunResult Failed(int exitCode, params string[] words)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}: {Error}");
        Assert.DoesNotContain("Internal error", Error, StringComparison.Ordinal);
        Assert.All([.. words, "edgedenoise: "], word => Assert.Contains(word, Error, StringComparison.Ordinal));
        return this;
    }
}

/// <summary>A child process with all three streams piped. Disposing it kills it.</summary>
internal sealed class RunningProgram : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly StringBuilder _error = new();
    private readonly Thread _errorReader;

    public RunningProgram(string tool, string[] arguments, Dictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(tool, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The launcher finds a runtime that is not installed system-wide only through this.
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _errorReader = InBackground(() =>
        {
            while (_process.StandardError.ReadLine() is { } line)
            {
                lock (_error)
                {
                    _error.Append(line).Append('\n');
                }
            }
        });
    }

    public int Id => _process.Id;

    public Stream Input => _process.StandardInput.BaseStream;

    public Stream Output => _process.StandardOutput.BaseStream;

    /// <summary>The lines of standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (_error)
            {
                return _error.ToString();
            }
        }
    }

    /// <summary>Sends a signal by its name, such as INT or TERM.</summary>
    public void Signal(string name) =>
        Cli.RunTool("/bin/sh", ["-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture)]).Succeeded();

    /// <summary>Sends the rest of the input, closes it, and waits for the end.</summary>
    public RunResult Finish(byte[]? input = null)
    {
        InBackground(() =>
        {
            using var stream = Input;
            stream.Write(input);
        });
        return Wait();
    }

    /// <summary>Waits for the end with the input left open.</summary>
    public RunResult Wait()
    {
        using var output = new MemoryStream();
        var outputReader = InBackground(() => Output.CopyTo(output));
        Assert.True(_process.WaitForExit(Patience), $"The program did not end. It said: {Error}");
        Assert.True(outputReader.Join(Patience) && _errorReader.Join(Patience), "The program left a child running.");
        return new RunResult(_process.ExitCode, output.ToArray(), Error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    // Threads of their own, because blocked pool threads starve parallel tests on a small machine.
    private static Thread InBackground(Action transfer)
    {
        var thread = new Thread(() =>
        {
            try
            {
                transfer();
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // One end has closed the pipe. The exit code and the output tell the test what came of that.
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }
}
