namespace Denoise.Reference.Tests;

public class MyriadTests
{
    [Theory]
    [InlineData(255, 2000)]
    [InlineData(65535, 60)]
    public void The_search_finds_what_trying_every_level_finds(int maxValue, int trials)
    {
        var random = new SeededRandom(7);
        for (int trial = 0; trial < trials; trial++)
        {
            double[] samples = [.. Enumerable.Range(0, 9).Select(_ => (double)random.Level(maxValue))];
            double k = Math.Pow(300, random.Uniform()) * maxValue / 255 / 2;
            double least = Enumerable.Range(0, maxValue + 1).Min(level => MyriadReference.Cost(samples, k, level));

            Assert.Equal(1, MyriadReference.Cost(samples, k, MyriadReference.Minimize(samples, k)) / least, 1e-13);
        }
    }

    [Fact]
    public void A_tie_goes_to_the_lowest_level() =>
        Assert.Equal(10, MyriadReference.Minimize([200, 200, 200, 200, 105, 10, 10, 10, 10], k: 1));
}
