namespace NeonModel;

/// <summary>A core that llvm-mca knows, and the board that it stands for.</summary>
internal sealed record Board(string Name, string Core, double Gigahertz)
{
    // llvm-mca has no Cortex-A76. The Neoverse N1 is its nearest relative.
    public static Board[] All { get; } =
        [new("Zero 2 W", "cortex-a53", 1.0), new("Pi 4", "cortex-a72", 1.8), new("Pi 5", "neoverse-n1", 2.4)];
}

/// <summary>
/// What a pixel costs, with the cycles in the order of <see cref="Board.All"/>, and what is wrong in inner loops.
/// </summary>
internal sealed record Cost(double Instructions, double[] Cycles, string[] Faults);

/// <summary>Traces the published program and times what it ran. The inner loops' disassembly goes to the folder.</summary>
internal sealed class Model(string program, string folder)
{
    private readonly Disassembly _code = new(program);
    private readonly long _loadAddress = ExecutionTrace.LoadAddress(program);

    public Cost Of(Workload work)
    {
        var counts = ExecutionTrace.Count(program, work, _code, _loadAddress);
        double pixels = work.CountedFrames * work.Width * work.Height;
        var stretches = Stretch.Find(_code, counts.Select(at => (at.Key, at.Value / pixels)));
        double[][] cycles =
            Array.ConvertAll(Board.All, board => CoreModel.Cycles(stretches, board.Core, Path.Combine(folder, "scratch.s")));

        var loops = stretches.Index().Where(entry => entry.Item.IsInnerLoop).ToArray();
        string stem = string.Concat(work.Filter.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        File.WriteAllLines(
            Path.Combine(folder, $"{stem}{(work.Noise == Workload.Mixed ? "-mixed" : "")}.s"),
            loops.SelectMany(loop => loop.Item.Instructions.Select(instruction => $"    {instruction}").Prepend(
                $"// {cycles[1][loop.Index] * loop.Item.RunsPerPixel:F2} {Board.All[1].Core} cycles a pixel: "
                + loop.Item.Method)));

        return new(
            stretches.Sum(stretch => stretch.RunsPerPixel * stretch.Instructions.Count),
            Array.ConvertAll(cycles, costs => stretches.Zip(costs, (stretch, cost) => stretch.RunsPerPixel * cost).Sum()),
            [.. loops.SelectMany(loop => loop.Item.Faults(_code).Select(fault => $"{fault} in {loop.Item.Method}")).Distinct()]);
    }
}
