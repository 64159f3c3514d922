using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Frames;

public sealed class DeclaredDepthTests : IDisposable
{
    private static readonly FrameLayout TenBits = Layout(64, 48, "gray10le");
    private static readonly byte[] Counts = NoiseFrame(TenBits);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("in.png", "out.png")]
    [InlineData("in.pgm", "out.tiff")]
    public void Counts_in_a_deeper_file_are_filtered_as_in_their_own_and_stay_counts(string input, string output)
    {
        const string Chain = "switching-median:threshold=40";
        new Frame(Layout(64, 48, "gray16le"), Counts).Save(_scratch[input]);

        Convert(_scratch[input], _scratch[output], new() { Bits = 10 }, Chain);

        Assert.NotEqual(Counts, Filtered(TenBits, Counts, Chain));
        Assert.Equal(Filtered(TenBits, Counts, Chain), Inputs.FirstFrame(_scratch[output]).Bytes);
    }

    [Theory]
    [InlineData(0, 1023)]
    [InlineData(6, 65472)]
    public void A_pipe_passes_unchanged_with_the_white_of_where_its_bits_lie(int shift, int white)
    {
        byte[] frame =
            [.. Counts.Chunk(2).SelectMany(pair => BitConverter.GetBytes((ushort)(BitConverter.ToUInt16(pair) << shift)))];
        string[] options = ["--size", "64x48", "--format", "gray16le", "--bits", "10", "-f", "copy"];

        Cli.Pipe([.. frame, .. frame], ["denoise", "-", _scratch["%d.pgm"], .. options]).Succeeded();

        Assert.All(
            [Inputs.FirstFrame(_scratch["1.pgm"]), Inputs.FirstFrame(_scratch["2.pgm"])],
            read => Assert.Equal((white, true), (read.Layout.Format.MaxValue, read.Bytes.SequenceEqual(frame))));
    }

    [Fact]
    public void A_depth_that_the_samples_contradict_is_refused()
    {
        string input = _scratch.Write("in.raw", Counts);

        AssertRefused<InputException>(() => Inputs.FirstFrame(input, Settings(TenBits) with { Bits = 9 }), "above 511", "--bits");
        AssertRefused<UsageException>(
            () => Inputs.FirstFrame(input, Settings(TenBits) with { Bits = 12 }), "cannot have --bits 12");
    }
}
