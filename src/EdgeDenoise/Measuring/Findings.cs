using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Measuring;

/// <summary>The faults of a frame that are found by trying the steps of <c>auto</c> on it.</summary>
/// <param name="HotPixels">The samples that are surely hot or cold pixels, once any impulses are repaired.</param>
/// <param name="HasStripes">Whether rows or columns have offsets of their own.</param>
internal readonly record struct Findings(int HotPixels, bool HasStripes)
{
    // Twice what the filter asks, which noise alone never reaches.
    private const double SureK = 2 * HotPixelTuning.DefaultK;

    /// <summary>Leaves the frame with its impulses and hot pixels repaired.</summary>
    public static Findings Try(Frame frame)
    {
        var layout = frame.Layout;
        var other = new Frame(layout);
        Run(Impulse.Steps(strength: 1), frame, other);
        Run(Denoise.FixedPoint.HotPixels.Steps(new(SureK, SparesTexture: true)), other, frame);
        int hotPixels = CountDifferences(frame, other);
        Run([StripeFilter.Removing], frame, other);
        return new(hotPixels, CountDifferences(frame, other) > 0);

        void Run(IEnumerable<Step> steps, Frame input, Frame output)
        {
            using var denoiser = new Denoiser(layout, new Filter(new Settings(new("trial", "", [], (_, _) => steps), given: [])));
            denoiser.Process(input.Bytes, output.Bytes);
        }
    }

    // In the first plane, which holds luma or every colour.
    private static unsafe int CountDifferences(Frame first, Frame second)
    {
        var (layout, memory) = (first.Layout, new WorkingMemory());
        var codec = new RowCodec(layout.Format, plane: 0, layout.Width, memory);
        var rows = memory.AllocateRows(2, codec.SeparatedBytes);
        int count = 0, sampleBytes = layout.Format.SampleBytes;
        fixed (byte* a = first.Bytes, b = second.Bytes)
        {
            for (int y = 0; y < layout.Height; y++)
            {
                codec.Unpack(a + ((long)y * layout.Stride), rows[0]);
                codec.Unpack(b + ((long)y * layout.Stride), rows[1]);
                for (int i = 0, last = sampleBytes - 1; i < codec.SeparatedBytes; i += sampleBytes)
                {
                    count += rows[0][i] != rows[1][i] || rows[0][i + last] != rows[1][i + last] ? 1 : 0;
                }
            }
        }

        GC.KeepAlive(memory);
        return count;
    }
}
