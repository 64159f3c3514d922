using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>The sums of every column's zones, twice as wide as a sample. Each strip writes the columns that it owns.</summary>
internal sealed unsafe class ColumnSums : IZonedLines
{
    private readonly Rows _sums;
    private readonly int[] _rowsInZone = new int[Zones];
    private readonly TestedLines _tested;
    private readonly bool _isDeep;
    private readonly int _height, _topRows, _zoneHeight;

    public ColumnSums(Channel channel, int width, int height)
    {
        (Width, _height, _tested, _isDeep) = (width, height, new(width), channel.SampleBytes > 1);
        _sums = channel.Memory.AllocateRows(Zones, 2 * width * channel.SampleBytes);
        _topRows = height >= 4 * TopRows ? TopRows : 0;
        _zoneHeight = Math.Max((height - _topRows) / Zones, 1);
    }

    public int Width { get; }

    public byte* this[int zone] => _sums[zone];

    /// <summary>
    /// The zone that a row is added to, or −1, and how many rows are in it before. The first replaces its sums.
    /// </summary>
    public (int Zone, int Place) ZoneOf(int y)
    {
        var (zone, place) = y < _topRows ? Math.DivRem(y, TopRows / Zones) : Math.DivRem(y - _topRows, _zoneHeight);
        return (zone < Zones && place < MostZoneRows ? zone : -1, place);
    }

    public StripeReading Read(int rowsSeen, bool wereFound)
    {
        Array.Clear(_rowsInZone);
        for (int y = 0; y < rowsSeen; y++)
        {
            if (ZoneOf(y) is ( >= 0 and var zone, var place))
            {
                _rowsInZone[zone] = place + 1;
            }
        }

        return _height < LeastLength || _rowsInZone[^1] == 0
            ? default
            : StripeTest.Read(this, _tested.Count, _tested.RunLength, wereFound);
    }

    public int Samples(int zone) => _rowsInZone[zone];

    public float Rise(int tested, int zone) => RiseAt(_tested.LineOf(tested), zone);

    /// <summary>How far a column is above the one before it, by the middle half of its zones.</summary>
    public double CommonRise(int x)
    {
        Span<float> rises = stackalloc float[Zones];
        for (int zone = 0; zone < Zones; zone++)
        {
            rises[zone] = RiseAt(x, zone);
        }

        rises.Sort();
        return (rises[2] + rises[3] + rises[4] + rises[5]) / 4.0;
    }

    private float RiseAt(int x, int zone)
    {
        byte* sums = _sums[zone];
        return (float)(_isDeep ? ((int*)sums)[x] - ((int*)sums)[x - 1] : ((short*)sums)[x] - ((short*)sums)[x - 1])
            / _rowsInZone[zone];
    }
}
