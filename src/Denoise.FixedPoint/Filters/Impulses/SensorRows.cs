using static Denoise.FixedPoint.PaddedRows;

namespace Denoise.FixedPoint;

/// <summary>
/// The last rows of pixels that lie side by side on the sensor: one channel, or the four colours of a mosaic. A mosaic's even
/// and odd columns stay apart, as they arrive. Edges are mirrored.
/// </summary>
internal sealed unsafe class SensorRows<T>
    where T : unmanaged
{
    /// <summary>How many pixels to each side a <see cref="Neighborhood{T}"/> reaches.</summary>
    public const int Radius = 8;

    /// <summary>How many it reaches along the rows of one channel, where it looks for letters.</summary>
    public const int RowRadius = 16;

    private const int Side = (2 * Radius) + 1;

    private readonly RowRing[] _rings;
    private readonly int[] _widths;
    private readonly int _width;

    // For each phase, the rows from Radius above the one being judged to Radius below it.
    private readonly T** _around;
    private int _aroundRow;

    /// <param name="channels">One channel, or a mosaic's four in reading order.</param>
    /// <param name="lag">How many rows come in after a row and before it is judged.</param>
    public SensorRows(Channel[] channels, int lag)
    {
        Spacing = SpacingOf(channels);
        Pitch = channels[0].Strip.ChannelPitch;
        _rings = [.. channels.Take(Spacing).Select(channel => channel.ScratchRing(lag + Radius + 1))];
        _widths = [.. channels.Take(Spacing).Select(channel => channel.Width)];
        _width = _widths.Sum();
        _around = (T**)channels[0].Memory.Allocate<nint>(2 * Side) + Radius;
    }

    /// <summary>Pixels from one sample of a colour to the next: 1, or 2 in a mosaic. A row has this many phases.</summary>
    public int Spacing { get; }

    /// <summary>Bytes from one phase of an input or output row to the next.</summary>
    public int Pitch { get; }

    /// <summary>The samples of row y in the columns that leave this remainder by <see cref="Spacing"/>.</summary>
    public T* this[int phase, int y] => (T*)_rings[phase][y];

    public static int SpacingOf(Channel[] channels) => channels.Length == 1 ? 1 : 2;

    public int WidthOf(int phase) => _widths[phase];

    /// <summary>Which of the channels a phase of a row is.</summary>
    public int ColorOf(int phase, int y) => ((y & (Spacing - 1)) * Spacing) + phase;

    public void Add(byte* row, int y)
    {
        for (int phase = 0; phase < Spacing; phase++)
        {
            Rows.Copy(row + (phase * Pitch), this[phase, y], _widths[phase] * sizeof(T));
        }

        _aroundRow = -1;
        T* even = this[0, y], odd = this[Spacing - 1, y];
        if (Spacing == 1)
        {
            Mirror(even, _width, RowRadius);
            return;
        }

        for (int i = 1; i <= Radius; i++)
        {
            *At(-i) = *At(Reflect(-i, _width));
            *At(_width - 1 + i) = *At(Reflect(_width - 1 + i, _width));

            T* At(int x) => ((x & 1) == 0 ? even : odd) + (x >> 1);
        }
    }

    /// <summary>The pixels round sample <paramref name="x"/> of a phase. It is valid until another row is asked for.</summary>
    [MethodImpl(AggressiveInlining)]
    public Neighborhood<T> Around(int phase, int x, int y, int height)
    {
        if (y != _aroundRow)
        {
            Gather(y, height);
        }

        int otherPhase = Spacing - 1 - phase, column = (x * Spacing) + phase;
        return new(_around + (phase * Side), _around + (otherPhase * Side), Spacing, column, y, _width, height);
    }

    private void Gather(int y, int height)
    {
        for (int phase = 0; phase < Spacing; phase++)
        {
            var ring = _rings[phase];
            for (int down = -Radius; down <= Radius; down++)
            {
                _around[(phase * Side) + down] = (T*)ring[Reflect(y + down, height)];
            }
        }

        _aroundRow = y;
    }
}
