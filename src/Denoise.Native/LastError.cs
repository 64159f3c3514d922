using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace Denoise.Native;

/// <summary>Turns an exception into a status, and keeps its message for the thread that met it.</summary>
internal static unsafe class LastError
{
    // The longest messages list every format or filter, in under a quarter of this.
    private const int Capacity = 4096;

    [ThreadStatic]
    private static byte[]? _pinnedText;

    public static byte* Text => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(_pinnedText ?? "\0"u8));

    public static Status Record(Exception error)
    {
        try
        {
            _pinnedText ??= GC.AllocateArray<byte>(Capacity, pinned: true);
            Utf8.FromUtf16(error.Message, _pinnedText.AsSpan(..^1), out _, out int length);
            _pinnedText[length] = 0;
        }
        catch (OutOfMemoryException)
        {
            return Status.NoMemory;
        }

        return error switch
        {
            ArgumentException or FormatException or IOException or UnauthorizedAccessException => Status.Invalid,
            OutOfMemoryException => Status.NoMemory,
            _ => Status.Internal,
        };
    }
}
