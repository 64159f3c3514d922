namespace Denoise.FixedPoint;

/// <summary>Which 16×16 blocks of a channel are measured for grain: whole rows of them, about a thousand blocks in all.</summary>
internal sealed class BlockGrid
{
    public const int Side = 16;

    /// <summary>The rows above a block that its coarsest band reads.</summary>
    public const int Above = 8;

    /// <summary>
    /// A block is this many ints: a sum of magnitudes for each band, a count of dead samples, its <see cref="CalmestCell"/>, a
    /// sum of levels, its highest sample and, as its complement, its lowest.
    /// </summary>
    public const int Sums = Lowest + 1;

    public const int DeadCount = GrainNoise.Bands, LevelSum = CalmestCell + 1, Highest = LevelSum + 1, Lowest = Highest + 1;

    /// <summary>
    /// Four times the least mean magnitude of the two finest bands in any 4×4 samples, as what it lacks of a full cell.
    /// </summary>
    public const int CalmestCell = DeadCount + 1, FullCell = 1 << 30;

    /// <summary>Magnitudes and levels are summed with this many bits after the point, whatever the depth.</summary>
    public const int FractionBits = 8;

    // A stream shows only its first rows before filtering must start, so those are always measured.
    private const int DenseRows = 3;

    private readonly int _spacing;
    private readonly int _rows;

    public BlockGrid(Channel channel)
    {
        var (strip, layout) = (channel.Strip, channel.Strip.Layout);
        int height = (layout.PlaneHeight(strip.Plane) + (layout.Interlaced ? 1 : 0)) / (layout.Interlaced ? 2 : 1);
        height = strip.Format.Model == ColorModel.Bayer ? (height + 1 - channel.RowParity) / 2 : height;
        Columns = strip.Stored.ChannelWidth(channel.Name, layout.Width) / Side;
        int mostRows = Math.Max(8, 1024 / Math.Max(Columns, 1));
        _rows = (height - Above) / Side;
        _spacing = Math.Max(1, (_rows + mostRows - 1) / mostRows);
        Capacity = Columns * (mostRows + DenseRows - 1);
    }

    public int Columns { get; }

    public int Capacity { get; }

    /// <summary>Whether rows of blocks are left out between the measured ones.</summary>
    public bool IsSparse => _spacing > 1;

    /// <summary>The number of the first block in the measured row of blocks that is nearest to a row of samples.</summary>
    public int NearestFirstBlock(int y)
    {
        int row = Math.Clamp((y - Above) / Side, 0, Math.Max(_rows - 1, 0));
        int measured = Math.Min((row + (_spacing / 2)) / _spacing, (_rows - 1) / _spacing) * _spacing;
        return FirstBlock(Above + (Side * (row < DenseRows ? row : Math.Max(measured, DenseRows - 1))));
    }

    /// <summary>The sample in the middle of a measured block.</summary>
    public (int X, int Y) Middle(int number)
    {
        var (index, column) = Math.DivRem(number, Columns);
        int row = index < DenseRows ? index : (index - (DenseRows - 1) + ((DenseRows - 1) / _spacing)) * _spacing;
        return ((column * Side) + (Side / 2), Above + (row * Side) + (Side / 2));
    }

    /// <summary>Whether the row of blocks that holds this row of samples is measured.</summary>
    public bool Measures(int y)
    {
        int row = (y - Above) / Side;
        return y >= Above && row < _rows && (row < DenseRows || row % _spacing == 0);
    }

    /// <summary>The number of the first block in the measured row of blocks that holds this row of samples.</summary>
    public int FirstBlock(int y)
    {
        int row = (y - Above) / Side;
        return Columns * (row < DenseRows ? row : DenseRows - 1 + (row / _spacing) - ((DenseRows - 1) / _spacing));
    }
}
