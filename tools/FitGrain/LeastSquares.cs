using System.Numerics;

namespace FitGrain;

/// <summary>A value to fit, and its limits.</summary>
internal readonly record struct Unknown(double Start, double Least, double Most);

/// <summary>Damped Gauss–Newton steps within limits, with slopes from finite differences.</summary>
internal static class LeastSquares
{
    private const double Nudge = 0.02;

    // Against the mean curvature. It holds back values that hardly matter, which would otherwise follow the noise.
    private const double Damping = 0.002;

    /// <param name="unknowns">What to fit. Each moves one term of a sum: the first the first, and so on in turn.</param>
    /// <param name="errorsAt">The errors for some values: with one term only, which is quick, or with all.</param>
    /// <param name="terms">How many the sum has.</param>
    /// <param name="rounds">How many steps to take.</param>
    public static double[] Minimise(Unknown[] unknowns, Func<double[], int?, float[]> errorsAt, int terms, int rounds)
    {
        double[] values = [.. unknowns.Select(unknown => unknown.Start)];
        for (int round = 0; round < rounds; round++)
        {
            float[] errors = errorsAt(values, null);
            Console.Error.WriteLine($"Round {round + 1} of {rounds}: mean square {Dot(errors, errors) / errors.Length:F4}");
            float[][] alone = [.. Enumerable.Range(0, terms).Select(term => errorsAt(values, term))];
            float[][] slopes = [.. values.Select((_, i) => Slopes(i))];

            // A value that is pressed against a limit stays out of the step.
            int[] free = [.. Enumerable.Range(0, values.Length).Where(i =>
                Dot(slopes[i], errors) > 0 ? values[i] > unknowns[i].Least : values[i] < unknowns[i].Most)];
            double[] step =
                Solve([.. free.Select(
                    i => free.Select(j => slopes[j]).Append(errors).Select(column => Dot(slopes[i], column)).ToArray())]);
            foreach (var (i, change) in free.Zip(step))
            {
                values[i] = Math.Clamp(values[i] - change, unknowns[i].Least, unknowns[i].Most);
            }

            float[] Slopes(int nudged)
            {
                float[] after = errorsAt([.. values.Select((value, i) => i == nudged ? value + Nudge : value)], nudged % terms);
                for (int i = 0; i < after.Length; i++)
                {
                    after[i] = (after[i] - alone[nudged % terms][i]) / (float)Nudge;
                }

                return after;
            }
        }

        return values;
    }

    private static double Dot(float[] a, float[] b)
    {
        double sum = 0;
        int i = 0;
        for (; i + Vector<float>.Count <= a.Length; i += Vector<float>.Count)
        {
            sum += Vector.Dot(new Vector<float>(a, i), new Vector<float>(b, i));
        }

        return sum + a[i..].Zip(b[i..], (x, y) => x * y).Sum();
    }

    /// <summary>
    /// Solves equations whose last column is the right-hand side. They are positive definite, so need no pivoting.
    /// </summary>
    private static double[] Solve(double[][] rows)
    {
        double damping = Damping * rows.Select((row, i) => row[i]).Average();
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i][i] += damping;
        }

        for (int i = 0; i < rows.Length; i++)
        {
            double[] pivot = [.. rows[i].Select(entry => entry / rows[i][i])];
            rows = [.. rows.Select((row, j) => j == i ? pivot : [.. row.Zip(pivot, (entry, other) => entry - (row[i] * other))])];
        }

        return [.. rows.Select(row => row[^1])];
    }
}
