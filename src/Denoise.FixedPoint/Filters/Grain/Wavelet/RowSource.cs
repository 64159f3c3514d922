namespace Denoise.FixedPoint;

/// <summary>Makes 16-bit rows in order, as they are asked for, and keeps the last few.</summary>
/// <remarks>Rows above and below the picture are its mirror image, so numbers start below 0.</remarks>
internal abstract unsafe class RowSource(RowShape shape, int depth)
{
    // More than the rows above the picture that any octave starts at.
    private const int Headroom = 64;

    private readonly Rows _ring = shape.Allocate(depth);
    private int? _next;

    protected RowShape Shape => shape;

    public byte* this[int y]
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            y = Place(y);
            for (_next ??= y; _next <= y;)
            {
                _next = Make(_next.Value);
            }

            return Slot(y);
        }
    }

    /// <summary>Starts a frame at a row, or else at the first that is asked for.</summary>
    public void Restart(int? y = null) => _next = y;

    /// <summary>The row that stands in for one that is asked for.</summary>
    protected virtual int Place(int y) => y;

    /// <summary>Fills the <see cref="Slot"/> of one row or more, and returns the number of the row after them.</summary>
    protected abstract int Make(int y);

    protected byte* Slot(int y) => _ring[(y + Headroom) % depth];
}
