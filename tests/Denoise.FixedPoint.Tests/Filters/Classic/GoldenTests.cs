using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

public class GoldenTests
{
    public static TheoryData<string> Papers => Catalog.Papers;

    [Theory]
    [MemberData(nameof(Papers))]
    public void Every_lane_width_matches_the_golden_file(string name)
    {
        var input = PlaneFiles.ReadGray(TestData.Bundled("golden/input.pgm"));
        var golden = PlaneFiles.ReadGray(TestData.Bundled($"golden/{name}.pgm"));
        bool hasSigma = FilterCatalog.Find(name).Parameters.Contains(Parameter.Sigma);
        var tolerance = ReferenceCatalog.Get(name).At8Bits;
        foreach (var lanes in LaneWidths.Supported)
        {
            var output = Frames.Apply(Filter.Parse(hasSigma ? $"{name}:sigma=15" : name), input, new() { Lanes = lanes });
            int past = output.Samples.Zip(golden.Samples).Count(pair => Math.Abs(pair.First - pair.Second) > tolerance.Levels);
            Assert.InRange(past, 0, tolerance.NearTieShare * golden.Samples.Length);
        }
    }
}
