namespace Denoise.FixedPoint;

/// <summary>
/// Sends even and odd rows to stages of their own: the fields of interlaced video, or a mosaic's two kinds of row.
/// </summary>
internal sealed unsafe class AlternatingStage(Stage even, Stage odd) : Stage(2 * even.Lag, even.Reach)
{
    public override bool TryCrop(int firstByte, int endByte) =>
        even.TryCrop(firstByte, endByte) && odd.TryCrop(firstByte, endByte);

    protected override void OnBegin()
    {
        even.Begin();
        odd.Begin();
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int parity = 0; parity < 2; parity++)
        {
            int firstIn = (RowsIn + parity) % 2, firstOut = (RowsOut + parity) % 2;
            For(parity).Push(input.Skip(firstIn).EveryOther(), (count - firstIn + 1) / 2, output.Skip(firstOut).EveryOther());
        }
    }

    protected override void Finish(byte* output) => For(RowsOut).Drain(output);

    private Stage For(int row) => row % 2 == 0 ? even : odd;
}
