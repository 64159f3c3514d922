using CsCheck;

namespace Denoise.FixedPoint.Tests;

public class RankingTests
{
    [Fact]
    public void Selection_agrees_with_sorting_even_among_ties_and_infinities() => Seeded.ForAll(
        Gen.OneOf(Gen.Float[-9, 9], Seeded.Pick(0, 1, 1, float.PositiveInfinity, float.NegativeInfinity)).Array[1, 60],
        200,
        values => Assert.Equal(values.Order(), values.Select((_, index) => Select([.. values], index))));

    [Fact]
    public void Values_that_are_not_numbers_end_the_search() =>
        Assert.Equal(float.NaN, Select([float.NaN, float.NaN, float.NaN], 1));

    private static unsafe float Select(float[] values, int index)
    {
        fixed (float* first = values)
        {
            return Ranking.Select(first, values.Length, index);
        }
    }
}
