using EdgeDenoise.Frames;

namespace EdgeDenoise.Files;

/// <summary>Guards an output that is to replace its input: it refuses as soon as it knows that something would be lost.</summary>
internal sealed class InPlaceSink(string path, List<string> leftOut, FrameSink target) : FrameSink(target.Layout)
{
    /// <exception cref="UsageException">There is a loss.</exception>
    public static void RefuseLosses(string path, IReadOnlyList<string> losses)
    {
        if (losses.Count > 0)
        {
            throw new UsageException($"Replacing {path} would lose {string.Join(", and ", losses)}. Write to another name.");
        }
    }

    public override void BeginFrame() => target.BeginFrame();

    public override void WriteRows(in RowBatch rows) => target.WriteRows(rows);

    public override void EndFrame()
    {
        RefuseLosses(path, leftOut);
        target.EndFrame();
    }

    public override void Complete()
    {
        RefuseLosses(path, leftOut);
        target.Complete();
    }

    public override void Dispose() => target.Dispose();
}
