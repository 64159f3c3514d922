using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Benchmarks;

namespace NeonModel;

internal sealed record Instruction(long Address, string Method, string Mnemonic, string Operands)
{
    public override string ToString() => $"{Mnemonic} {Operands}";
}

/// <summary>The library's code in a published program, by address.</summary>
internal sealed partial class Disassembly
{
    private const string Library = "Denoise_FixedPoint_";
    private const int SmallGap = 2048;

    public Disassembly(string program)
    {
        var methods = Command.Run(new ProcessStartInfo("llvm-nm-19", ["-S", "-n", program + ".dbg"])).Split('\n')
            .Select(line => line.Split(' ', 4))
            .Where(fields => fields is [_, _, "t" or "T", var name] && name.StartsWith(Library, StringComparison.Ordinal))
            .Select(fields =>
                (Start: Hex(fields[0]), Size: Hex(fields[1]), Name: fields[3].Replace(Library, "", StringComparison.Ordinal)))
            .ToArray();
        foreach (var (start, size, _) in methods)
        {
            if (Ranges is [.., var last] && start - last.End < SmallGap)
            {
                Ranges[^1] = (last.Start, start + size);
            }
            else
            {
                Ranges.Add((start, start + size));
            }
        }

        long[] starts = Array.ConvertAll(methods, method => method.Start);
        var listings = Ranges.Select(range => Command.Run(new ProcessStartInfo(
            "llvm-objdump-19",
                ["-d", "--no-show-raw-insn", $"--start-address={range.Start}", $"--stop-address={range.End}", program])));
        foreach (Match line in listings.SelectMany(listing => Line().Matches(listing)))
        {
            long address = Hex(line.Groups[1].Value);
            int found = Array.BinarySearch(starts, address);
            var method = methods[found >= 0 ? found : ~found - 1];
            if (address < method.Start + method.Size)
            {
                Instructions[address] = new(address, method.Name, line.Groups[2].Value, line.Groups[3].Value.Trim());
            }
        }
    }

    /// <summary>Where the library's methods lie.</summary>
    public List<(long Start, long End)> Ranges { get; } = [];

    public Dictionary<long, Instruction> Instructions { get; } = [];

    public static long Hex(ReadOnlySpan<char> digits) => long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^ *([0-9a-f]+):\s+(\S+)([^</\n]*)", RegexOptions.Multiline)]
    private static partial Regex Line();
}
