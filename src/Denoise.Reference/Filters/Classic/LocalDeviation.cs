namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the local deviation s that decides which samples are noise.</summary>
public static class LocalDeviation
{
    /// <summary>s = √e, where e[y] = (v[y] + e[y−1] + e[y−2]) / 3 down each column, from e[0] = e[−1] = v[0].</summary>
    public static Plane Of(Plane input)
    {
        Plane smoothed = input.MapWindows(window => window.Variance());
        for (int y = 1; y < input.Height; y++)
        {
            for (int x = 0; x < input.Width; x++)
            {
                smoothed[x, y] = (smoothed[x, y] + smoothed[x, y - 1] + smoothed[x, y - 2]) / 3;
            }
        }

        return smoothed.Map((x, y) => Math.Sqrt(smoothed[x, y]));
    }

    internal static bool MarksNoise(double[] window, double deviation) => Math.Abs(window.Center() - window.Mean()) >= deviation;

    /// <summary>The ends of the range of s that counts as a near tie: a sixteenth of an 8-bit level either way.</summary>
    internal static double[] NearTies(double deviation, Plane input) =>
        [Math.Max(deviation - input.Native(1.0 / 16), 0), deviation + input.Native(1.0 / 16)];
}
