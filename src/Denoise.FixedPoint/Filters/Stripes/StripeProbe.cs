using static Denoise.FixedPoint.StripeTuning;

namespace Denoise.FixedPoint;

/// <summary>
/// Adds up the zones of rows and columns for a <see cref="StripeEstimator"/>, on lanes twice as wide as a sample.
/// </summary>
internal sealed unsafe class StripeProbe<TSample, V>(Channel channel, StripeEstimator estimator) : Probe(reach: 0)
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // The sum of this many bytes fits a lane of short.
    private const int SummedAtOnce = 128;

    private readonly long[] _tally = estimator.NewTally(channel.Memory);
    private readonly int* _rowSums = estimator.RowSums.NewPart(channel.Memory);
    private readonly int _origin = channel.Origin, _first = channel.OwnedFirst, _end = channel.OwnedEnd;

    public override void Observe(Rows rows, int count, int firstRow)
    {
        for (int i = 0; i < count && estimator.MeasuresThisFrame; i++)
        {
            int tested = estimator.RowSums.Tested.IndexOf(firstRow + i);
            if (tested >= 0)
            {
                SumZones((TSample*)rows[i], _rowSums + (tested * Zones));
            }

            if (estimator.ColumnSums.ZoneOf(firstRow + i) is ( >= 0 and var zone, var place))
            {
                AddToColumns((TSample*)rows[i], estimator.ColumnSums[zone] + (_origin * V.Bits / 8), keeps: place > 0);
            }

            if (_origin + _first == 0)
            {
                _tally[StripeEstimator.RowsSeen]++;
                _tally[StripeEstimator.RowsTested] += tested >= 0 ? 1 : 0;
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SumZones(TSample* row, int* sums)
    {
        int zoneWidth = estimator.RowSums.ZoneWidth;
        for (int zone = 0; zone < Zones; zone++)
        {
            nint x = Math.Max((zone * zoneWidth) - _origin, _first), end = Math.Min(((zone + 1) * zoneWidth) - _origin, _end);
            long total = 0;
            while (x <= end - V.Count)
            {
                V sum = default;
                for (nint last = Math.Min(x + SummedAtOnce, end) - V.Count; x <= last; x += V.Count)
                {
                    sum += V.Load(row + x);
                }

                total += V.Sum(sum);
            }

            for (; x < end; x++)
            {
                total += Lane.Extend(row[x]);
            }

            sums[zone] = (int)total;
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void AddToColumns(TSample* row, byte* sums, bool keeps)
    {
        nint x = _first, end = _end;
        for (V kept = V.Of(keeps ? -1 : 0); x <= end - V.Count; x += V.Count)
        {
            if (sizeof(TSample) == 1)
            {
                V.Store((short*)sums + x, (V.Load((short*)sums + x) & kept) + V.Load(row + x));
            }
            else
            {
                V.Store((int*)sums + x, (V.Load((int*)sums + x) & kept) + V.Load(row + x));
            }
        }

        for (; x < end; x++)
        {
            if (sizeof(TSample) == 1)
            {
                ((short*)sums)[x] = (short)((keeps ? ((short*)sums)[x] : 0) + Lane.Extend(row[x]));
            }
            else
            {
                ((int*)sums)[x] = (int)((keeps ? ((int*)sums)[x] : 0) + Lane.Extend(row[x]));
            }
        }
    }
}
