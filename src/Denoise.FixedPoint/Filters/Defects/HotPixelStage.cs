namespace Denoise.FixedPoint;

/// <summary>
/// Removes hot and cold pixels from one channel, or from a whole mosaic, where the other colours vouch for a star.
/// </summary>
/// <param name="channels">One channel, or a mosaic's four in reading order.</param>
/// <param name="options">The settings.</param>
/// <param name="countStep">Null for bytes, and where the noise is given.</param>
internal sealed unsafe class HotPixelStage<T, V>(Channel[] channels, HotPixelOptions options, CountStep? countStep)
    : Stage(HotPixelSuspects<T, V>.LagOf(channels), HotPixelSuspects<T, V>.ReachOf(channels))
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly HotPixelSuspects<T, V> _suspects = new(channels, options, countStep);
    private readonly HotPixelJudge _judge = new(options);

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int y = RowsIn; y < RowsIn + count; y++)
        {
            _suspects.Rows.Add(input[y - RowsIn], y);
            if (y >= Lag)
            {
                Make(y - Lag, int.MaxValue, output[y - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output) => Make(RowsOut, RowsIn, output);

    private void Make(int y, int height, byte* output)
    {
        var rows = _suspects.Rows;
        for (int phase = 0; phase < rows.Spacing; phase++)
        {
            T* made = (T*)(output + (phase * rows.Pitch));
            Rows.Copy(rows[phase, y], made, rows.WidthOf(phase) * sizeof(T));
            foreach (int x in _suspects.Find(phase, y, height))
            {
                var at = _suspects.Around(phase, x, y, height);
                if (_judge.Defect(at, _suspects.NoiseQ6(phase, x, y)) is { } levelQ6)
                {
                    made[x] = Neighborhood<T>.Sample(levelQ6);
                }
            }
        }
    }
}
