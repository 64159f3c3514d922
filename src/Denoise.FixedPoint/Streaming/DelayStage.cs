namespace Denoise.FixedPoint;

/// <summary>Passes rows on unchanged, a number of rows late: for alpha, and for a stage with nothing to do.</summary>
internal sealed unsafe class DelayStage(int lag, int rowBytes, WorkingMemory memory) : Stage(lag, reach: 0)
{
    private readonly RowRing _held = lag > 0 ? new RowRing(memory, lag, rowBytes) : default;
    private int _firstByte;
    private int _bytes = rowBytes;

    public override bool TryCrop(int firstByte, int endByte)
    {
        (_firstByte, _bytes) = (firstByte, endByte - firstByte);
        return true;
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        input = input.Shift(_firstByte);
        for (int i = 0, due = Due(count); i < due; i++)
        {
            int y = RowsOut + i;
            Rows.Copy(y < RowsIn ? _held[y] : input[y - RowsIn], output[i] + _firstByte, _bytes);
        }

        for (int i = Math.Max(0, count - Lag); i < count; i++)
        {
            Rows.Copy(input[i], _held[RowsIn + i], _bytes);
        }
    }

    protected override void Finish(byte* output) => Rows.Copy(_held[RowsOut], output + _firstByte, _bytes);
}
