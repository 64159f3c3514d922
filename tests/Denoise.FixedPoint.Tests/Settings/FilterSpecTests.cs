namespace Denoise.FixedPoint.Tests;

public class FilterSpecTests
{
    private static readonly FrameLayout Layout = new(80, 40, PixelFormat.Gray8);
    private static readonly byte[] Noisy = Frames.Make(Layout, Pattern.GrainAndImpulses);

    public static TheoryData<string> Papers => Catalog.Papers;

    [Theory]
    [InlineData("medain", "Unknown filter 'medain'", "weighted-median")]
    [InlineData("", "name is missing", "median")]
    [InlineData("median,", "name is missing", "median")]
    [InlineData("median:size=5", "no parameter 'size'", "passes")]
    [InlineData("sigma:20", "not name=value", "delta (0 to 255)")]
    [InlineData("sigma:delta=256", "cannot be '256'", "0 to 255")]
    [InlineData("sigma:delta=-1", "cannot be '-1'", "0 to 255")]
    [InlineData("sigma:delta=NaN", "cannot be 'NaN'", "0 to 255")]
    [InlineData("sigma:delta=auto", "cannot be 'auto'", "0 to 255")]
    [InlineData("sigma:delta=1:delta=2", "given twice", "delta")]
    [InlineData("k-sigma:k=2.5", "cannot be '2.5'", "whole number from 0 to 8")]
    [InlineData("median:passes=0", "cannot be '0'", "1 to 100")]
    [InlineData("myriad:k=0", "cannot be '0'", "0.1 to 1000")]
    [InlineData("weighted-median:weights=111121111", "cannot be", "odd total")]
    [InlineData("weighted-median:weights=111", "cannot be", "nine digits")]
    [InlineData("soft-sigma:low=3", "go together", "high")]
    [InlineData("soft-sigma:low=12:high=3", "less than", "high")]
    [InlineData("soft-sigma:sigma=5:low=3:high=12", "either", "sigma")]
    [InlineData("medain", "Did you mean 'median'?", "grain")]
    [InlineData("hot-pixel", "Did you mean 'hot-pixels'?", "grain")]
    [InlineData("wiener:sgima=3", "Did you mean 'sigma'?", "passes")]
    [InlineData("wiener:sigma=12,5", "decimal comma", "sigma=12.5")]
    [InlineData("hot-pixels:k=5,sigma=3", "is a parameter", "k=5:sigma=3")]
    [InlineData("median,passes=3", "is a parameter", "median:passes=3")]
    [InlineData("median,wiener sigma=3", "not one filter", "colon")]
    [InlineData("median;wiener", "not one filter", "comma")]
    [InlineData("median:wiener", "not name=value", "A comma")]
    [InlineData("hot-pixels:k=5;sigma=3", "cannot be '5;sigma=3'", "colon")]
    public void A_bad_spec_names_the_mistake_and_what_is_valid(string spec, string mistake, string valid)
    {
        string message = Assert.Throws<FormatException>(() => Filter.Parse(spec)).Message;
        Assert.Contains(mistake, message, StringComparison.Ordinal);
        Assert.Contains(valid, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_like_no_other_gets_no_suggestion() =>
        Assert.DoesNotContain("Did you mean", Assert.Throws<FormatException>(() => Filter.Parse("sharpen")).Message);

    [Theory]
    [InlineData("hot_pixels", "hot-pixels")]
    [InlineData("HotPixels:K=5", "hot-pixels:k=5")]
    [InlineData("hot pixels", "hot-pixels")]
    [InlineData("\uFEFFmedian\r\n", "median")]
    [InlineData("centre-weighted-median", "center-weighted-median")]
    [InlineData("perona\u2013malik", "perona-malik")]
    public void A_name_is_read_however_it_is_spelt(string typed, string name) =>
        Assert.Equal(name, Filter.Parse(typed).ToString());

    [Theory]
    [InlineData("defects:map=May 3, 21:30/a,b.txt", "May 3, 21:30/a,b.txt", 1)]
    [InlineData("defects:map=a,b.txt:passes=2,median", "a,b.txt", 2)]
    [InlineData("defects:map=a:b=c.txt,wiener:sigma=3", "a:b=c.txt", 2)]
    [InlineData(@"defects:map=a\,median", "a,median", 1)]
    public void A_path_may_hold_commas_and_colons(string spec, string path, int links)
    {
        var filter = Filter.Parse(spec, OnlyFile(path));

        Assert.Equal((links, path), (filter.Links.Count, filter.Links[0].Texts["map"]));
        Assert.Equal(filter.ToString(), Filter.Parse(filter.ToString(), OnlyFile(path)).ToString());
    }

    [Fact]
    public void A_mistake_after_a_path_is_not_taken_for_part_of_it()
    {
        var misspelt = Assert.Throws<FormatException>(() => Filter.Parse("defects:map=a.txt,medain", OnlyFile("a.txt")));
        var missing = Assert.Throws<FileNotFoundException>(() => Filter.Parse("defects:map=b,c.txt", OnlyFile("a.txt")));

        Assert.Contains("Did you mean 'median'?", misspelt.Message);
        Assert.Equal("b,c.txt", missing.Message);
    }

    [Fact]
    public void A_typed_value_out_of_range_is_an_argument_error() =>
        Assert.Throws<ArgumentException>(() => Filter.Wiener(sigma: -1));

    [Fact]
    public void A_spec_is_read_in_any_case_and_spacing_and_prints_back() => Assert.Equal(
        "switching-median:threshold=40,wiener:sigma=1.5",
        Filter.Parse(" Switching-Median : Threshold = 40, wiener:sigma=1.5").ToString());

    [Fact]
    public void Typed_filters_have_the_defaults_of_the_catalogue()
    {
        Filter[] typed =
        [
            Filter.Median(), Filter.WeightedMedian(), Filter.CenterWeightedMedian(), Filter.SwitchingMedian(),
            Filter.DirectionalMedian(), Filter.Sigma(), Filter.KSigma(), Filter.ModifiedKSigma(), Filter.AdaptiveSigma(),
            Filter.ConditionalMedian(), Filter.SoftSigma(), Filter.Mean(), Filter.Wiener(), Filter.MeanWiener(), Filter.Alsaf(),
            Filter.Myriad(), Filter.Almf(), Filter.PeronaMalik(), Filter.Detect(), Filter.Copy(),
            Filter.Auto(), Filter.Video(), Filter.Stripes(), Filter.Grain(), Filter.Impulse(), Filter.HotPixels(),
        ];
        Assert.Equal(
            FilterCatalog.All.Select(filter => filter.Name).Order(),
            typed.Append(Filter.Defects(new DefectMap(1, 1, []))).Select(filter => filter.Links[0].Definition.Name).Order());
        Assert.All(
            typed, filter => Assert.Equal(Filter.Parse(filter.Links[0].Definition.Name).Links[0].Texts, filter.Links[0].Texts));
    }

    [Theory]
    [MemberData(nameof(Papers))]
    public void Every_parameter_changes_the_output(string name)
    {
        foreach (var parameter in FilterCatalog.Find(name).Parameters)
        {
            (string before, string after) = parameter.Name switch
            {
                "low" => (":low=3:high=30", ":low=20:high=30"),
                "high" => (":low=3:high=12", ":low=3:high=30"),
                "weights" => ("", ":weights=010111010"),
                "weight" => ("", ":weight=0.2"),
                "k" when name.EndsWith("sigma", StringComparison.Ordinal) => ("", ":k=7"),
                "k" or "passes" => ("", $":{parameter.Name}=2"),
                _ => ("", $":{parameter.Name}=0.7"),
            };

            // One pass of this filter leaves no black or white pixel for a second.
            if ((name, parameter.Name) != ("directional-median", "passes") && (name, parameter.Name) != ("detect", "passes"))
            {
                Assert.NotEqual(Run(name + before), Run(name + after));
            }
        }
    }

    [Theory]
    [InlineData("median:passes=3", "median", "median", "median")]
    [InlineData("wiener:passes=2", "wiener", "wiener")]
    [InlineData("switching-median,soft-sigma,copy,mean-wiener", "switching-median", "soft-sigma", "mean-wiener")]
    public void A_chain_is_its_filters_one_after_another(string chain, params string[] links)
    {
        Assert.Equal(links.Aggregate(Noisy, (frame, link) => Frames.Whole(Layout, Filter.Parse(link), frame)), Run(chain));
        Assert.Equal(
            Run(chain), Frames.Whole(Layout, links.Select(link => Filter.Parse(link)).Aggregate((a, b) => a.Then(b)), Noisy));
    }

    [Fact]
    public void Repeat_is_passes() => Assert.Equal(Run("alsaf:passes=4"), Frames.Whole(Layout, Filter.Alsaf().Repeat(4), Noisy));

    private static Func<string, string> OnlyFile(string name) =>
        path => path == name ? "edgedenoise-defects 1\nsize 80x40\n" : throw new FileNotFoundException(path);

    private static byte[] Run(string spec) => Frames.Whole(Layout, Filter.Parse(spec), Noisy);
}
