namespace Denoise.FixedPoint;

/// <summary>
/// Gives each channel of a row, <paramref name="pitch"/> bytes apart, to a stage of its own. All have the same lag.
/// </summary>
/// <param name="channels">A stage for each channel, or null for one that has no samples.</param>
/// <param name="pitch">Bytes from one channel to the next, in the input and in the output.</param>
/// <param name="reach">The widest reach among them, in samples of the first channel.</param>
internal sealed unsafe class SideBySideStage(Stage?[] channels, int pitch, int reach) : Stage(channels[0]!.Lag, reach)
{
    protected override void OnBegin()
    {
        foreach (var channel in channels)
        {
            channel?.Begin();
        }
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            channels[i]?.Push(input.Shift(i * pitch), count, output.Shift(i * pitch));
        }
    }

    protected override void Finish(byte* output)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            channels[i]?.Drain(output + (i * pitch));
        }
    }
}
