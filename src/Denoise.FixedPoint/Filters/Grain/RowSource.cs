namespace Denoise.FixedPoint;

/// <summary>Makes 16-bit rows in order, as they are asked for, and keeps the last few.</summary>
/// <remarks>Rows above and below the picture are its mirror image, so numbers start below 0. A frame starts at the first asked for.</remarks>
internal abstract unsafe class RowSource(RowShape shape, int depth)
{
    // More than the rows above the picture that any level starts at.
    private const int Headroom = 64;

    private readonly Rows _ring = shape.Allocate(depth);
    private int? _next;

    protected RowShape Shape => shape;

    public byte* this[int y]
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            for (int row = _next ?? y; row <= y; _next = ++row)
            {
                Make(row, Slot(row));
            }

            return Slot(y);
        }
    }

    public virtual void Restart() => _next = null;

    protected abstract void Make(int y, byte* row);

    private byte* Slot(int y) => _ring[(y + Headroom) % depth];
}
