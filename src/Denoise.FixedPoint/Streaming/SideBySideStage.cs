namespace Denoise.FixedPoint;

/// <summary>
/// Gives each channel of a row to a stage of its own. All have the same lag.
/// </summary>
/// <param name="channels">A stage for each channel, or null for one that has no samples.</param>
/// <param name="inputPitch">Bytes from one channel of the input to the next.</param>
/// <param name="outputPitch">The same for the output.</param>
/// <param name="reach">The widest reach among them, in samples of the first channel.</param>
internal sealed unsafe class SideBySideStage(Stage?[] channels, int inputPitch, int outputPitch, int reach)
    : Stage(channels[0]!.Lag, reach)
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
            channels[i]?.Push(input.Shift(i * inputPitch), count, output.Shift(i * outputPitch));
        }
    }

    protected override void Finish(byte* output)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            channels[i]?.Drain(output + (i * outputPitch));
        }
    }
}
