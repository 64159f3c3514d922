using CsCheck;

namespace Denoise.FixedPoint.Tests;

/// <summary>Property tests that try the same cases on every run, and name the seed of one that fails.</summary>
internal static class Seeded
{
    public static Gen<T> Pick<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static void ForAll<T>(Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 20_261_220);
        for (int i = 0; i < count; i++)
        {
            cases.Sample(check, seed: random.ToString(), iter: 1, threads: 1);
            cases.Generate(random, null, out _);
        }
    }
}
