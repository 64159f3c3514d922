namespace Denoise.FixedPoint;

/// <summary>Runs rows through a plane's stages only so that its estimators see them. The output is thrown away.</summary>
internal sealed unsafe class Survey(int rowBytes, WorkingMemory memory, WorkerPool workers)
{
    private readonly Rows _discarded = rowBytes > 0 ? new(memory.Allocate<byte>(rowBytes), stride: 0) : default;

    /// <summary>The rows of the current plane that <see cref="Take"/> has been given.</summary>
    public int RowsSeen { get; private set; }

    public void Restart() => RowsSeen = 0;

    /// <summary>Takes the next rows of one pass over a plane, and returns whether they were its last.</summary>
    public bool Take(PlanePipeline plane, Rows rows, int count)
    {
        bool last = RowsSeen + count == plane.Height;
        RowsSeen = last ? 0 : RowsSeen + count;
        if (plane.Estimators is { NeedsSurvey: true, WaitsForFirstPlane: false } && count > 0)
        {
            plane.Push(rows, count, _discarded, last, workers);
        }

        return last;
    }

    /// <summary>Passes over the same rows until every estimator of the plane is ready.</summary>
    public void Complete(PlanePipeline plane, Rows rows, int count)
    {
        while (plane.Estimators.NeedsSurvey)
        {
            plane.Push(rows, count, _discarded, last: true, workers);
        }
    }
}
