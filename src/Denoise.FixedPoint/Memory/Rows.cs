namespace Denoise.FixedPoint;

/// <summary>Rows in pinned memory, a fixed number of bytes apart.</summary>
internal readonly unsafe struct Rows(byte* first, nint stride)
{
    public byte* this[int row] => first + (row * stride);

    public static void Copy(void* source, void* target, int bytes) =>
        new ReadOnlySpan<byte>(source, bytes).CopyTo(new Span<byte>(target, bytes));

    public Rows Skip(int rows) => new(this[rows], stride);

    /// <summary>The same rows, starting this many bytes further right.</summary>
    public Rows Shift(int bytes) => new(first + bytes, stride);

    /// <summary>Rows 0, 2, 4 and so on.</summary>
    public Rows EveryOther() => new(first, 2 * stride);

    public void CopyTo(Rows target, int count, int rowBytes)
    {
        for (int row = 0; row < count; row++)
        {
            Copy(this[row], target[row], rowBytes);
        }
    }
}
