namespace Denoise.Reference.Tests;

/// <summary>The reference against files from a separate float64 implementation.</summary>
public class GoldenTests
{
    private static readonly Plane Input = Golden("input");

    public static TheoryData<string> Filters =>
    [
        .. Directory.GetFiles(TestData.Bundled("golden"), "*.pgm")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Where(name => name != "input"),
    ];

    [Theory]
    [MemberData(nameof(Filters))]
    public void Each_filter_gives_its_golden_file(string name)
    {
        Plane golden = Golden(name);
        Plane ours = ReferenceCatalog.Get(name).Apply(Input, new Dictionary<string, double> { ["sigma"] = 15 });

        Plane unexplained = ours.Map((x, y) =>
            ours[x, y] == golden[x, y] || IsExactTie(name, x, y, ours[x, y], golden[x, y]) ? 0 : 1);

        Assert.Equal(0, unexplained.Samples.Sum());
    }

    [Fact]
    public void The_Bartlett_estimate_is_the_golden_one() => Assert.Equal(49.88, BartlettReference.Sigma(Input), 0.005);

    /// <summary>Where the equations tie exactly, the last bit of a double decided the golden file.</summary>
    private static bool IsExactTie(string name, int x, int y, double ours, double golden) => name switch
    {
        "wiener" => Math.Abs(WienerReference.Apply(Input, 15)[x, y] - ((ours + golden) / 2)) < 1e-9
            && Math.Abs(ours - golden) == 1,
        "almf" => ours < golden
            && Math.Abs((AlmfReference.Cost(Input, 10, x, y, ours) / AlmfReference.Cost(Input, 10, x, y, golden)) - 1) < 1e-12,
        _ => false,
    };

    private static Plane Golden(string name) => PlaneFiles.ReadGray(TestData.Bundled($"golden/{name}.pgm"));
}
