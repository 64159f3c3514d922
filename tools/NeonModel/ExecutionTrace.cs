using System.Diagnostics;
using Benchmarks;

namespace NeonModel;

/// <summary>Runs the program under qemu and counts how often each of the library's instructions is executed.</summary>
internal static class ExecutionTrace
{
    public static long LoadAddress(string program) => WithLogFile(log =>
    {
        Command.Run(Emulated(log, ["-d", "page", program, "--version"]));
        string start = File.ReadLines(log).Single(line => line.StartsWith("start_code", StringComparison.Ordinal));
        return Disassembly.Hex(start.Split("0x")[1]);
    });

    /// <summary>Counts the frames after those that the filter needs to settle.</summary>
    public static Dictionary<long, long> Count(string program, Workload work, Disassembly code, long loadedAt) =>
        WithLogFile(log =>
    {
        string range = string.Join(',', code.Ranges.Select(part => $"0x{loadedAt + part.Start:x}..0x{loadedAt + part.End:x}"));
        var start = Emulated(log, ["-d", "in_asm,exec,nochain", "-dfilter", range, program, .. work.Arguments]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;

        // Once a frame has come out, the program waits for the next, so the log's length marks the end of that frame.
        long[] ends = new long[work.SettlingFrames + work.CountedFrames];
        for (int number = 0; number < ends.Length; number++)
        {
            byte[] frame = work.Frame(number);
            var sending = Task.Run(() => process.StandardInput.BaseStream.Write(frame));
            process.StandardOutput.BaseStream.ReadExactly(new byte[frame.Length]);
            sending.Wait();
            ends[number] = new FileInfo(log).Length;
        }

        process.StandardInput.Close();
        process.WaitForExit();
        return Count(File.ReadLines(log), ends[work.SettlingFrames - 1], ends[^1], loadedAt);
    });

    private static Dictionary<long, long> Count(IEnumerable<string> log, long firstByte, long endByte, long loadAddress)
    {
        // qemu lists a block's instructions when it first meets it, and then a line for each time that it runs it.
        Dictionary<long, (long Last, long Runs)> blocks = [];
        long listing = -1, position = 0;
        foreach (string line in log)
        {
            position += line.Length + 1;
            if (line.StartsWith("0x", StringComparison.Ordinal))
            {
                long address = Disassembly.Hex(line.AsSpan(2..line.IndexOf(':', StringComparison.Ordinal))) - loadAddress;
                listing = listing < 0 ? address : listing;
                blocks[listing] = (address, blocks.GetValueOrDefault(listing).Runs);
                continue;
            }

            listing = -1;
            if (position > firstByte && position <= endByte && line.StartsWith("Trace", StringComparison.Ordinal))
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

    private static ProcessStartInfo Emulated(string log, string[] arguments) =>
        new("qemu-aarch64-static", ["-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a72", "-D", log, .. arguments]);

    private static T WithLogFile<T>(Func<string, T> use)
    {
        string log = Path.GetTempFileName();
        try
        {
            return use(log);
        }
        finally
        {
            File.Delete(log);
        }
    }
}
