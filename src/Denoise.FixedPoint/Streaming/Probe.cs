namespace Denoise.FixedPoint;

/// <summary>Looks at rows as they pass and adds to an <see cref="Estimator"/>'s tally. It changes nothing.</summary>
/// <param name="reach">How many columns to each side of an owned one it looks.</param>
internal abstract class Probe(int reach)
{
    public int Reach => reach;

    /// <summary>Sees the rows from number <paramref name="firstRow"/>, which is 0 at the start of each plane.</summary>
    public abstract void Observe(Rows rows, int count, int firstRow);
}

/// <summary>A stage whose input a probe sees first.</summary>
internal sealed unsafe class ProbedStage(Probe probe, Stage stage) : Stage(stage.Lag, Math.Max(probe.Reach, stage.Reach))
{
    // Few enough that the stage finds the rows still in the cache.
    private const int BatchRows = 20;

    public override bool TryCrop(int firstByte, int endByte) => stage.TryCrop(firstByte, endByte);

    protected override void OnBegin() => stage.Begin();

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int row = 0; row < count; row += BatchRows)
        {
            int batch = Math.Min(BatchRows, count - row);
            probe.Observe(input.Skip(row), batch, RowsIn + row);
            output = output.Skip(stage.Push(input.Skip(row), batch, output));
        }
    }

    protected override void Finish(byte* output) => stage.Drain(output);
}
