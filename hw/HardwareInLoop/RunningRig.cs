using System.Globalization;
using System.Text.RegularExpressions;

namespace HardwareInLoop;

/// <summary><c>edgedenoise run</c> on the board, watched through its own metrics.</summary>
internal sealed partial class RunningRig : IDisposable
{
    private readonly Board _board;
    private readonly string _address;

    /// <param name="board">Where it runs.</param>
    /// <param name="settings">The rig file's keys, apart from its version and its sinks.</param>
    /// <param name="sinks">Its sinks, apart from the preview. They write under out/.</param>
    /// <param name="environment">Variables for the program, as NAME=value.</param>
    public RunningRig(Board board, string settings, string sinks = "", string environment = "")
    {
        _board = board;
        board.Run("rm -rf out");
        board.Write("rig.json", $$"""{ "version": 1, {{settings}}, "sinks": { "preview": { "listen": 0 }, {{sinks}} } }""");
        Process = board.Start("rig", $"{environment} ./edgedenoise run rig.json");
        Board.WaitUntil(() => PreviewAddress().IsMatch(Process.Log) || Process.HasExited, "the rig is up");
        _address = PreviewAddress().Match(Process.Log).Value;
        Assert.True(_address != "", Process.Log);
    }

    public BoardProcess Process { get; }

    public double this[string metric] =>
        _board.Run($"wget -qO- {_address}metrics").Split('\n').Select(line => line.Split(' '))
            .Where(words => words[0] == $"edgedenoise_{metric}")
            .Select(words => double.Parse(words[1], CultureInfo.InvariantCulture))
            .SingleOrDefault(double.NaN);

    public void WaitFor(string metric, Func<double, bool> holds) => Board.WaitUntil(
        () => Process.HasExited ? throw new InvalidOperationException(Process.Log) : holds(this[metric]),
        $"{metric} is as expected");

    public void WaitForMoreFrames(int count)
    {
        double target = this["frames_total"] + count;
        WaitFor("frames_total", frames => frames >= target);
    }

    /// <summary>Stops it as systemd would, and asserts a clean end.</summary>
    public void Stop() => Assert.True(Process.End("TERM") == "0", Process.Log);

    public void Dispose() => Process.Dispose();

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex PreviewAddress();
}
