using System.Text.RegularExpressions;

namespace NeonModel;

/// <summary>Consecutive instructions of one method that run equally often: usually the body of a loop.</summary>
internal sealed partial record Stretch(List<Instruction> Instructions, double RunsPerPixel)
{
    // A vector holds 16 pixels at most, and a kernel makes two rows. What runs once a row is far rarer than this.
    public bool IsInnerLoop => RunsPerPixel >= 1.0 / 128;

    public string Method => Instructions[0].Method;

    public static List<Stretch> Find(Disassembly code, IEnumerable<(long Address, double RunsPerPixel)> counts)
    {
        List<Stretch> stretches = [];
        foreach (var (address, runs) in counts.Where(count => count.RunsPerPixel > 0).OrderBy(count => count.Address))
        {
            if (!code.Instructions.TryGetValue(address, out var instruction))
            {
                continue;
            }

            if (stretches is not [.., var last] || last.RunsPerPixel != runs
                || last.Instructions[^1].Method != instruction.Method)
            {
                stretches.Add(new([], runs));
            }

            stretches[^1].Instructions.Add(instruction);
        }

        return stretches;
    }

    /// <summary>
    /// Calls, bounds checks (branches to a call that throws), and steps that fill or empty a vector lane by lane.
    /// </summary>
    public IEnumerable<string> Faults(Disassembly code) => Instructions.Select(instruction => instruction switch
    {
        { Mnemonic: "bl" or "blr" } => "call",
        { Mnemonic: "b.hs" or "b.ls" } when code.Instructions.GetValueOrDefault(Disassembly.Hex(instruction.Operands.AsSpan(2)))
            is { Mnemonic: "bl" } => "bounds check",
        _ when OneLane().IsMatch(instruction.ToString()) => "per-lane step",
        _ => null,
    }).OfType<string>();

    // A move to or from lane 0 alone is how one scalar enters or leaves a vector. Going lane by lane also touches the others.
    [GeneratedRegex(@"^(ld1|st1) .*\}\[\d+\]|^mov v\d+\.[bhs]\[[1-9]|^[us]?mov [wx]\d+, v\d+\.[bhs]\[[1-9]")]
    private static partial Regex OneLane();
}
