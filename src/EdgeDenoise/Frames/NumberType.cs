using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace EdgeDenoise.Frames;

/// <summary>The kinds of number in a file, with TIFF's codes for them.</summary>
internal enum NumberKind
{
    Unsigned = 1,
    Signed = 2,
    Float = 3,
}

/// <summary>How a file stores one sample.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Bytes)
{
    /// <summary>Reads little-endian numbers.</summary>
    public void Read(ReadOnlySpan<byte> stored, Span<double> values)
    {
        switch (Kind, Bytes)
        {
            case (NumberKind.Float, 4): Widen<float>(stored, values); break;
            case (NumberKind.Float, _): Widen<double>(stored, values); break;
            case (NumberKind.Signed, 1): Widen<sbyte>(stored, values); break;
            case (NumberKind.Signed, 2): Widen<short>(stored, values); break;
            case (NumberKind.Signed, 4): Widen<int>(stored, values); break;
            case (NumberKind.Signed, _): Widen<long>(stored, values); break;
            case (_, 1): Widen<byte>(stored, values); break;
            case (_, 2): Widen<ushort>(stored, values); break;
            default: Widen<uint>(stored, values); break;
        }
    }

    /// <summary>Writes the nearest little-endian number.</summary>
    public void Write(double value, Span<byte> stored)
    {
        switch (Kind, Bytes)
        {
            case (NumberKind.Float, 4): MemoryMarshal.Write(stored, (float)value); break;
            case (NumberKind.Float, _): MemoryMarshal.Write(stored, value); break;
            case (NumberKind.Signed, 1): Round<sbyte>(value, stored); break;
            case (NumberKind.Signed, 2): Round<short>(value, stored); break;
            case (NumberKind.Signed, 4): Round<int>(value, stored); break;
            case (NumberKind.Signed, _): Round<long>(value, stored); break;
            case (_, 1): Round<byte>(value, stored); break;
            case (_, 2): Round<ushort>(value, stored); break;
            default: Round<uint>(value, stored); break;
        }
    }

    /// <summary>The value that <see cref="Write"/> would store.</summary>
    public double Nearest(double value)
    {
        Span<byte> stored = stackalloc byte[sizeof(double)];
        Write(value, stored);
        Read(stored, new Span<double>(ref value));
        return value;
    }

    /// <summary>Turns big-endian numbers into little-endian ones, or back.</summary>
    public void Swap(Span<byte> stored)
    {
        switch (Bytes)
        {
            case 2: BinaryPrimitives.ReverseEndianness(As<short>(stored), As<short>(stored)); break;
            case 4: BinaryPrimitives.ReverseEndianness(As<int>(stored), As<int>(stored)); break;
            case 8: BinaryPrimitives.ReverseEndianness(As<long>(stored), As<long>(stored)); break;
        }
    }

    private static Span<T> As<T>(Span<byte> stored)
        where T : struct => MemoryMarshal.Cast<byte, T>(stored);

    private static void Widen<T>(ReadOnlySpan<byte> stored, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(stored);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private static void Round<T>(double value, Span<byte> stored)
        where T : struct, INumberBase<T> => MemoryMarshal.Write(stored, T.CreateSaturating(Math.Round(value)));
}
