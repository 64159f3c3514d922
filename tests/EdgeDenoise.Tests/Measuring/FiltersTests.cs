using Denoise.FixedPoint;

namespace EdgeDenoise.Tests.Measuring;

public class FiltersTests
{
    [Fact]
    public void Every_filter_is_listed_with_what_its_parameters_accept()
    {
        string list = Cli.Run("filters").Succeeded().Text;

        Assert.All(FilterCatalog.All, filter => Assert.Matches($"(?m)^{filter.Name}  ", list));
        Assert.All(
            FilterCatalog.All.SelectMany(filter => filter.Parameters), parameter => Assert.Contains(parameter.Accepts, list));
        Assert.Contains("threshold=50", list);
    }
}
