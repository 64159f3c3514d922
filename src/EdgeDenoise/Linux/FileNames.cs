using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;
using System.Text;

namespace EdgeDenoise.Linux;

/// <summary>
/// A file's name is any bytes, and .NET loses those that are not UTF-8, as Latin-1 names are not. Here each such byte becomes
/// the lone surrogate U+DC00 + byte, and turns back into the byte on its way to the system.
/// </summary>
[CustomMarshaller(typeof(string), MarshalMode.Default, typeof(FileNames))]
internal static unsafe class FileNames
{
    private const int Escape = 0xDC00;

    public static string Decode(ReadOnlySpan<byte> name)
    {
        var text = new StringBuilder();
        for (int used; !name.IsEmpty; name = name[used..])
        {
            bool valid = Rune.DecodeFromUtf8(name, out var letter, out used) == OperationStatus.Done;
            text.Append(valid ? letter.ToString() : $"{(char)(Escape + name[0])}");
            used = valid ? used : 1;
        }

        return text.ToString();
    }

    public static byte[] Encode(string name)
    {
        byte[] bytes = new byte[3 * name.Length];
        return bytes[..Encode(name, bytes)];
    }

    /// <summary>The program's arguments, with the bytes that the runtime replaced put back.</summary>
    public static string[] RestoreArguments(string[] args)
    {
        const string CommandLine = "/proc/self/cmdline";
        if (!Array.Exists(args, word => word.Contains('\uFFFD')) || !File.Exists(CommandLine))
        {
            return args;
        }

        string[] words = Decode(File.ReadAllBytes(CommandLine)).Split('\0')[..^1];
        return words.Length > args.Length ? words[^args.Length..] : args;
    }

    public static byte* ConvertToUnmanaged(string? name)
    {
        if (name is null)
        {
            return null;
        }

        var bytes = new Span<byte>(NativeMemory.Alloc((nuint)(3 * name.Length) + 1), (3 * name.Length) + 1);
        bytes[Encode(name, bytes)] = 0;
        fixed (byte* start = bytes)
        {
            return start;
        }
    }

    public static string? ConvertToManaged(byte* name) =>
        name is null ? null : Decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name));

    public static void Free(byte* name) => NativeMemory.Free(name);

    private static int Encode(ReadOnlySpan<char> name, Span<byte> bytes)
    {
        int length = 0;
        for (int used; !name.IsEmpty; name = name[used..])
        {
            if (Rune.DecodeFromUtf16(name, out var letter, out used) != OperationStatus.Done
                && name[0] - Escape is >= 128 and < 256)
            {
                bytes[length++] = (byte)name[0];
            }
            else
            {
                length += letter.EncodeToUtf8(bytes[length..]);
            }
        }

        return length;
    }
}
