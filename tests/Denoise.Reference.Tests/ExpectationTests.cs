namespace Denoise.Reference.Tests;

/// <summary>The judge of the fixed-point code must be able to say no.</summary>
public class ExpectationTests
{
    private static readonly Plane Input = PlaneFiles.ReadGray(TestData.Bundled("golden/input.pgm"));

    [Theory]
    [InlineData("median", 1)]
    [InlineData("sigma", 2)]
    [InlineData("conditional-median", 1)]
    [InlineData("adaptive-sigma", 2)]
    [InlineData("myriad", 3)]
    [InlineData("almf", 3)]
    public void An_offset_is_a_fault_nearly_everywhere(string name, int offset)
    {
        Expectation expectation = ReferenceCatalog.Get(name).Expect(ReferencePicture.Gray(Input));
        Plane right = expectation.Output.Channels[0];

        Agreement agreement = expectation.Judge(right.Map((x, y) => right[x, y] + offset));

        Assert.InRange(agreement.Faults, agreement.Samples * 0.98, agreement.Samples);
        Assert.Equal(offset, agreement.LargestError);
        Assert.False(agreement.IsWithin(expectation.Tolerance));
        Assert.True(expectation.Judge(right).IsWithin(expectation.Tolerance));
    }

    [Fact]
    public void The_other_minimum_of_a_tied_myriad_is_a_near_tie_and_the_level_between_is_not()
    {
        double[] samples = [200, 200, 200, 200, 105, 10, 10, 10, 10];
        NearTie isNearTie = MyriadReference.NearTie(new Plane(3, 3).Map((x, y) => samples[(y * 3) + x]), k: 1);

        Assert.True(isNearTie(1, 1, 200));
        Assert.False(isNearTie(1, 1, 105));
    }

    [Fact]
    public void Passes_round_between_stages()
    {
        ReferenceFilter mean = ReferenceCatalog.Get("mean");

        Plane twice = mean.Apply(Input, new Dictionary<string, double> { ["passes"] = 2 });

        Assert.Equal(mean.Apply(mean.Apply(Input)).Samples, twice.Samples);
    }

    [Theory]
    [InlineData("median")]
    [InlineData("switching-median")]
    [InlineData("directional-median")]
    [InlineData("modified-k-sigma")]
    [InlineData("soft-sigma")]
    [InlineData("wiener")]
    [InlineData("detect")]
    [InlineData("alsaf")]
    [InlineData("perona-malik")]
    public void Amplitudes_scale_with_the_depth(string name)
    {
        ReferenceFilter filter = ReferenceCatalog.Get(name);
        Plane deep = filter.Apply(new Plane(Input.Width, Input.Height, 65535).Map((x, y) => Input[x, y] * 257));

        Assert.InRange(Metrics.LargestError(filter.Apply(Input), Input.Map((x, y) => deep[x, y] / 257)), 0, 0.51);
    }

    [Fact]
    public void A_mosaic_of_odd_size_splits_and_joins()
    {
        ReferencePicture sites = ReferencePicture.FromMosaic(Input);

        Assert.Equal(Input[3, 2], sites.Channels[1][1, 1]);
        Assert.Equal(Input.Samples, sites.ToMosaic().Samples);
    }
}
