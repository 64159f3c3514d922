using System.Diagnostics;
using Benchmarks;

namespace NeonModel;

/// <summary>Runs the program under qemu and counts how often each of the library's instructions is executed.</summary>
internal static class ExecutionTrace
{
    private static readonly string[] Emulator = ["-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a72"];

    public static long LoadAddress(string program) =>
        Disassembly.Hex(Log([.. Emulator, "-d", "page", program, "--version"])
            .Single(line => line.StartsWith("start_code", StringComparison.Ordinal)).Split("0x")[1]);

    public static Dictionary<long, long> Count(string program, string[] arguments, Disassembly code, long loadAddress)
    {
        // qemu lists a block's instructions when it first meets it, and then a line for each time that it runs it.
        Dictionary<long, (long Last, long Runs)> blocks = [];
        long listing = -1;
        string range =
            string.Join(',', code.Ranges.Select(part => $"0x{loadAddress + part.Start:x}..0x{loadAddress + part.End:x}"));
        foreach (string line in Log([.. Emulator, "-d", "in_asm,exec,nochain", "-dfilter", range, program, .. arguments]))
        {
            if (line.StartsWith("0x", StringComparison.Ordinal))
            {
                long address = Disassembly.Hex(line.AsSpan(2..line.IndexOf(':', StringComparison.Ordinal))) - loadAddress;
                listing = listing < 0 ? address : listing;
                blocks[listing] = (address, blocks.GetValueOrDefault(listing).Runs);
                continue;
            }

            listing = -1;
            if (line.StartsWith("Trace", StringComparison.Ordinal))
            {
                long first = Disassembly.Hex(line.AsSpan(line.IndexOf('/', StringComparison.Ordinal) + 1, 16)) - loadAddress;
                blocks[first] = blocks[first] with { Runs = blocks[first].Runs + 1 };
            }
        }

        return blocks
            .SelectMany(block => Enumerable.Range(0, (int)((block.Value.Last - block.Key) / 4) + 1)
                .Select(i => (Address: block.Key + (4 * i), block.Value.Runs)))
            .GroupBy(entry => entry.Address)
            .ToDictionary(group => group.Key, group => group.Sum(entry => entry.Runs));
    }

    private static IEnumerable<string> Log(string[] arguments)
    {
        string log = Path.GetTempFileName();
        try
        {
            Command.Run(new ProcessStartInfo("qemu-aarch64-static", ["-D", log, .. arguments]));
            foreach (string line in File.ReadLines(log))
            {
                yield return line;
            }
        }
        finally
        {
            File.Delete(log);
        }
    }
}
