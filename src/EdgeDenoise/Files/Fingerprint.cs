using System.Numerics;
using System.Runtime.InteropServices;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Files;

/// <summary>A number that tells different contents apart. It is stored in journals, so it must not change.</summary>
internal static class Fingerprint
{
    // 2^64 over the golden ratio: an odd number whose bits have no pattern.
    private const ulong Multiplier = 0x9E37_79B9_7F4A_7C15;

    public static ulong Of(ReadOnlySpan<byte> bytes, ulong sofar = 1)
    {
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sofar = Mix(sofar, word);
        }

        foreach (byte last in bytes[(bytes.Length & -sizeof(ulong))..])
        {
            sofar = Mix(sofar, last);
        }

        return sofar;
    }

    /// <summary>0 where there is no such file.</summary>
    public static ulong OfFile(string path)
    {
        if (FileStatus.Of(path) is not { IsRegularFile: true })
        {
            return 0;
        }

        using var input = InputStream.Open(path, CancellationToken.None);
        Span<byte> block = stackalloc byte[1 << 16];
        ulong fingerprint = 1;
        for (int count; (count = input.Read(block)) > 0;)
        {
            fingerprint = Of(block[..count], fingerprint);
        }

        return fingerprint;
    }

    private static ulong Mix(ulong sofar, ulong word) => BitOperations.RotateLeft((sofar ^ word) * Multiplier, 29);
}
