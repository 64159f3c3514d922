namespace Denoise.FixedPoint;

/// <summary>A stage that gives up when asked to. One call into a long chain can take minutes.</summary>
internal sealed unsafe class StoppableStage(Stage stage, CancellationToken stop) : Stage(stage.Lag, stage.Reach)
{
    public override bool TryCrop(int firstByte, int endByte) => stage.TryCrop(firstByte, endByte);

    protected override void OnBegin() => stage.Begin();

    protected override void Filter(Rows input, int count, Rows output)
    {
        stop.ThrowIfCancellationRequested();
        stage.Push(input, count, output);
    }

    protected override void Finish(byte* output) => stage.Drain(output);
}
