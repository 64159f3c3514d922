using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeDenoise.Tests.Rig;

/// <summary><c>edgedenoise run</c> in a process of its own, with its preview on a free loopback port.</summary>
internal sealed partial class RigProcess : IDisposable
{
    /// <param name="scratch">Where the rig file goes, and so where its relative paths start.</param>
    /// <param name="settings">The rig file's keys, apart from its version.</param>
    /// <param name="environment">Variables for the program.</param>
    /// <param name="program">The build to run, if not the one under test.</param>
    public RigProcess(Scratch scratch, string settings, Dictionary<string, string>? environment = null, string? program = null)
    {
        string file = scratch.Write("rig.json", $$"""{ "version": 1, {{settings}} }""");
        Program = new RunningProgram(program ?? Cli.Program, ["run", file, "--preview", "0"], environment);
        Cli.WaitUntil(() => Program.Error != "", "the rig has started");
        Cli.WaitUntil(() => Address().IsMatch(Program.Error), $"the preview is up: {Program.Error}");
        Web = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Address().Match(Program.Error).Value),
        };
    }

    public RunningProgram Program { get; }

    public HttpClient Web { get; }

    /// <summary>A source of headerless grey frames on standard input.</summary>
    public static string Piped(int width, int height) =>
        $$""" "source": { "input": "-", "size": "{{width}}x{{height}}", "format": "gray" } """;

    /// <summary>One scrape, by name without the common prefix.</summary>
    public Dictionary<string, double> Metrics()
    {
        using var response = Web.Send(new(HttpMethod.Get, "metrics")).EnsureSuccessStatusCode();
        using var reader = new StreamReader(response.Content.ReadAsStream());
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#')
            .Select(line => line["edgedenoise_".Length..].Split(' '))
            .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        Program.Input.Write(bytes);
        Program.Input.Flush();
    }

    /// <summary>Sends a frame again and again, as a camera would, until the result is disposed.</summary>
    public IDisposable Feed(byte[] frame) => new Feeder(() => Send(frame));

    public void Dispose()
    {
        Web.Dispose();
        Program.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex Address();

    private sealed class Feeder : IDisposable
    {
        private readonly Task _sending;
        private volatile bool _stopped;

        public Feeder(Action send) => _sending = Task.Factory.StartNew(
            () =>
            {
                for (; !_stopped; Thread.Sleep(200))
                {
                    send();
                }
            },
            TaskCreationOptions.LongRunning);

        public void Dispose()
        {
            _stopped = true;
            Assert.True(_sending.Wait(RunningProgram.Patience), "The rig takes no more frames.");
        }
    }
}
