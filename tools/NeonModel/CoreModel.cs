using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Benchmarks;

namespace NeonModel;

/// <summary>Cycles by llvm-mca, which knows a core's pipelines but nothing of caches or mispredicted branches.</summary>
internal static partial class CoreModel
{
    private const int Iterations = 30;

    /// <summary>The cycles of one run of each stretch, when it runs over and over.</summary>
    public static double[] Cycles(IEnumerable<Stretch> stretches, string core, string scratchFile)
    {
        var source = new StringBuilder("here:\n");
        foreach (var stretch in stretches)
        {
            source.Append("# LLVM-MCA-BEGIN\n").AppendJoin('\n', stretch.Instructions.Select(Standalone))
                .Append("\n# LLVM-MCA-END\n");
        }

        File.WriteAllText(scratchFile, source.ToString());
        string[] arguments =
            ["-mtriple=aarch64", $"-mcpu={core}", $"-iterations={Iterations}", "-all-views=false", "-summary-view", scratchFile];
        return
        [
            .. TotalCycles().Matches(Command.Run(new ProcessStartInfo("llvm-mca-19", arguments)))
                .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) / Iterations),
        ];
    }

    // The model charges a call 100 cycles for a callee that it cannot see. Ours are counted as stretches of their own.
    private static string Standalone(Instruction instruction) => instruction.Mnemonic switch
    {
        "bl" or "blr" or "br" or "ret" => "b here",
        _ => Target().Replace(instruction.ToString(), "here"),
    };

    [GeneratedRegex(@"(?<= )0x[0-9a-f]+$")]
    private static partial Regex Target();

    [GeneratedRegex(@"Total Cycles:\s+(\d+)")]
    private static partial Regex TotalCycles();
}
