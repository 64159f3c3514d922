using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EdgeDenoise.Linux;

/// <summary>
/// A native build cannot choose AVX-512 at run time, so the x64 one is published twice. The AVX2 program hands over to its
/// twin where the processor can run it, and carries on alone if the twin is missing.
/// </summary>
internal static partial class WiderBuild
{
    private const string Suffix = "-avx512";

    public static void HandOver(string[] args)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported && X86Base.IsSupported && !Avx512F.IsSupported && HasFastAvx512()
            && Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") != "0" && Environment.ProcessPath is { } self)
        {
            _ = execv(self + Suffix, [self, .. args, null]);
        }
    }

    // VBMI rules out the first generation, which lowers its clock for 512-bit work.
    private static bool HasFastAvx512()
    {
        const uint FoundationDqCdBwVl = (1 << 16) | (1 << 17) | (1 << 28) | (1 << 30) | (1u << 31), Vbmi = 1 << 1;
        const int SavedStateWithAvx512 = 2432;
        var (_, features, moreFeatures, _) = X86Base.CpuId(7, 0);
        return (features & FoundationDqCdBwVl) == FoundationDqCdBwVl && (moreFeatures & Vbmi) != 0
            && X86Base.CpuId(0xD, 0).Ebx >= SavedStateWithAvx512;
    }

    [LibraryImport("libc", StringMarshallingCustomType = typeof(FileNames))]
    private static partial int execv(string path, string?[] arguments);
}
