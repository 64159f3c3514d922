namespace FitGrain;

/// <summary>Damped Gauss–Newton steps, with slopes from finite differences.</summary>
internal static class LeastSquares
{
    private const double Nudge = 0.01;

    // Against the mean curvature. It holds back values that hardly matter, which would otherwise follow the noise.
    private const double Damping = 0.02;

    public static double[] Minimise(double[] values, Func<double[], double[]> errorsAt, int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            double[] errors = errorsAt(values);
            Console.Error.WriteLine($"Round {round + 1} of {rounds}: mean square {Dot(errors, errors) / errors.Length:F4}");
            double[][] slopes =
            [
                .. values.Select((_, nudged) => errorsAt([.. values.Select((value, i) => i == nudged ? value + Nudge : value)])
                    .Zip(errors, (after, before) => (after - before) / Nudge).ToArray()),
            ];
            double[] step = Solve([.. slopes.Select(row => slopes.Append(errors).Select(column => Dot(row, column)).ToArray())]);
            values = [.. values.Zip(step, (value, change) => value - change)];
        }

        return values;
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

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
