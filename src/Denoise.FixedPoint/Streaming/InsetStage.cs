namespace Denoise.FixedPoint;

/// <summary>A stage that was built for a narrower strip, and works on its own part of wider rows.</summary>
internal sealed unsafe class InsetStage(Stage stage, int insetBytes) : Stage(stage.Lag, stage.Reach)
{
    public override bool TryCrop(int firstByte, int endByte) => stage.TryCrop(firstByte - insetBytes, endByte - insetBytes);

    protected override void OnBegin() => stage.Begin();

    protected override void Filter(Rows input, int count, Rows output) =>
        stage.Push(input.Shift(insetBytes), count, output.Shift(insetBytes));

    protected override void Finish(byte* output) => stage.Drain(output + insetBytes);
}
