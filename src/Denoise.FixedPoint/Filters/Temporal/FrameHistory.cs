using static Denoise.FixedPoint.TemporalTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// What one strip remembers of one channel: the running mean of each sample, and for every four rows the greatest share of the
/// noise's deviation that is left in them. That is 2.25 bytes a sample. Its columns are whole blocks of the whole channel.
/// </summary>
/// <remarks>
/// A mean is a working value modulo 2^16. Only its difference from a new sample is ever used, so 16-bit counts keep bits below
/// the point too. A new row goes where an old one a little above it was, so moves can still read the old rows around it.
/// </remarks>
internal sealed unsafe class FrameHistory
{
    /// <summary>How far beyond a block a move and its interpolation read.</summary>
    public const int Margin = SearchRange + 2;

    public const int SlotRows = 4;

    private const int SpareSlots = (Margin / SlotRows) + 1;

    private readonly Rows _slots;
    private readonly int _slotCount, _pitch, _height, _origin, _ownedFirst, _ownedEnd;
    private int _oldTop, _newTop;

    public FrameHistory(Channel channel)
    {
        Field = channel.Strip.Field;
        (int wholeWidth, _height) = channel.WholeSize(Field);

        // A block that earlier steps have spoilt at a false edge is of no use, and is left out.
        int spoilt = channel.Strip.SpoiltColumns / channel.Step, end = channel.Origin + channel.Width;
        _origin = channel.Origin == 0 ? 0 : (channel.Origin + spoilt + Block - 1) & -Block;
        Width = Math.Max(((end == wholeWidth ? end + Block - 1 : end - spoilt) & -Block) - _origin, Block);
        (First, _pitch) = (_origin - channel.Origin, Width + (2 * Margin));
        _slotCount = ((_height + SlotRows - 1) / SlotRows) + SpareSlots;
        _slots = channel.Memory.AllocateRows(_slotCount, ((SlotRows * sizeof(short)) + 1) * _pitch);
        Commit();

        // The outermost strips also own what lies beyond the picture.
        _ownedFirst = channel.Origin + channel.OwnedFirst == 0 ? -Margin : channel.OwnedFirst - First;
        _ownedEnd = channel.Origin + channel.OwnedEnd == wholeWidth ? Width + Margin : channel.OwnedEnd - First;
    }

    public int Field { get; }

    /// <summary>The column of the strip at which it starts.</summary>
    public int First { get; }

    public int Width { get; }

    /// <summary>A row of the last frame's means. Beyond the top or the bottom it is the nearest row.</summary>
    public short* OldMeans(int y) => Means(_oldTop, Math.Clamp(y, 0, _height - 1));

    public byte* OldSharesQ8(int y) => Shares(_oldTop, Math.Clamp(y, 0, _height - 1));

    public short* NewMeans(int y) => Means(_newTop, y);

    public byte* NewSharesQ8(int y) => Shares(_newTop, y);

    /// <summary>Repeats the ends of a new row into its margins.</summary>
    [MethodImpl(AggressiveInlining)]
    public void FillMargins<T>(T* row)
        where T : unmanaged
    {
        new Span<T>(row - Margin, Margin).Fill(row[0]);
        new Span<T>(row + Width, Margin).Fill(row[Width - 1]);
    }

    /// <summary>Makes the new rows the old ones.</summary>
    public void Commit() => (_oldTop, _newTop) = (_newTop, (_newTop + _slotCount - SpareSlots) % _slotCount);

    /// <summary>Takes the columns that another strip owns. Near its false edges, what this strip made of them is wrong.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void TakeHalo(FrameHistory owner)
    {
        int shift = owner._origin - _origin, first = Math.Max(owner._ownedFirst + shift, -Margin);
        int count = Math.Min(owner._ownedEnd + shift, Width + Margin) - first;
        for (int y = 0; y < _height && count > 0; y += SlotRows)
        {
            short* from = owner.OldMeans(y) + first - shift, to = OldMeans(y) + first;
            for (int row = 0; row < SlotRows; row++)
            {
                Rows.Copy(from + (row * owner._pitch), to + (row * _pitch), count * sizeof(short));
            }

            Rows.Copy(owner.OldSharesQ8(y) + first - shift, OldSharesQ8(y) + first, count);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private byte* Slot(int top, int y)
    {
        int slot = top + (y / SlotRows);
        return _slots[slot < _slotCount ? slot : slot - _slotCount];
    }

    [MethodImpl(AggressiveInlining)]
    private short* Means(int top, int y) => (short*)Slot(top, y) + (y % SlotRows * _pitch) + Margin;

    [MethodImpl(AggressiveInlining)]
    private byte* Shares(int top, int y) => Slot(top, y) + (SlotRows * sizeof(short) * _pitch) + Margin;
}
