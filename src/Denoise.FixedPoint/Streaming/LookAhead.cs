namespace Denoise.FixedPoint;

/// <summary>
/// Holds back the top rows of a plane that was not surveyed, surveys those, and then filters them. Other rows go straight on.
/// </summary>
internal sealed class LookAhead
{
    private const int MostBytes = 1 << 30;

    private readonly Rows _held;
    private readonly Survey _survey;
    private readonly WorkerPool _workers;

    public LookAhead(int rows, int rowBytes, WorkingMemory memory, Survey survey, WorkerPool workers)
    {
        (_survey, _workers) = (survey, workers);
        Capacity = rowBytes > 0 ? Math.Min(rows, MostBytes / rowBytes) : 0;
        _held = Capacity > 0 ? memory.AllocateRows(Capacity, rowBytes) : default;
    }

    public int Capacity { get; }

    public int HeldRows { get; private set; }

    public void Restart() => HeldRows = 0;

    /// <summary>How many rows <see cref="Push"/> will write.</summary>
    public int RowsDue(PlanePipeline plane, int count, bool last) =>
        plane.Estimators.NeedsSurvey && !last && HeldRows + count < Capacity
            ? 0
            : Math.Max(0, Math.Min(plane.RowsIn, plane.Lag) + HeldRows + count - (last ? 0 : plane.Lag));

    public void Push(PlanePipeline plane, Rows rows, int count, Rows output)
    {
        if (plane.Estimators.NeedsSurvey)
        {
            int wanted = Math.Min(Capacity, plane.Height), taken = Math.Min(count, wanted - HeldRows);
            rows.CopyTo(_held.Skip(HeldRows), taken, plane.RowBytes);
            HeldRows += taken;
            if (HeldRows < wanted)
            {
                return;
            }

            _survey.Complete(plane, _held, wanted);
            output = output.Skip(plane.Push(_held, wanted, output, wanted == plane.Height, _workers));
            (rows, count, HeldRows) = (rows.Skip(taken), count - taken, 0);
        }

        if (count > 0)
        {
            plane.Push(rows, count, output, plane.RowsIn + count == plane.Height, _workers);
        }
    }
}
