using Denoise.Reference;

namespace FitGrain;

/// <summary>Fits the knees, ramps and gains to photographs with white noise of a known deviation.</summary>
internal static class CurveFit
{
    private const int Entries = 17, FinestEntries = 7, Rounds = 6;

    private static readonly double[] Sigmas = [12, 18, 27];

    public static GrainTuning To(IReadOnlyList<Plane> photographs)
    {
        // The limits keep the fixed-point code within 16 bits, and its shares from jumping.
        Unknown[] unknowns =
        [
            .. Enumerable.Repeat(new Unknown(1.8, 1, 3), Entries),
            .. Enumerable.Repeat(new Unknown(0.9, 0.35, 2), Entries),
            .. Enumerable.Range(0, Entries).Select(entry => new Unknown(1.1, 0.5, entry < FinestEntries ? 4 / 3.0 : 2)),
        ];
        var start = Tuning([.. unknowns.Select(unknown => unknown.Start)]);
        Trial[] trials =
            [.. Sigmas.Select((sigma, seed) => new Trial(Patchwork.Of(photographs, sigma, seed), sigma, seed, start))];
        return Tuning(LeastSquares.Minimise(
            unknowns,
            (values, entry) => Joined(trials.Select(trial => trial.Errors(Tuning(values), entry))),
            Entries,
            Rounds));
    }

    private static float[] Joined(IEnumerable<float[]> parts) => parts.Aggregate((joined, part) => [.. joined, .. part]);

    private static GrainTuning Tuning(double[] values) => GrainTuning.Fitted with
    {
        Knees = values[..Entries],
        Ramps = values[Entries..(2 * Entries)],
        Gains = values[(2 * Entries)..],
    };

    private sealed class Trial
    {
        private readonly Plane _noise;
        private readonly ShrinkageReference _shrinkage;
        private readonly int[] _insides;
        private readonly double[] _scales;

        public Trial(Plane clean, double sigma, int seed, GrainTuning start)
        {
            var random = SeededRandom.For(seed, 1);
            _noise = clean.Map((_, _) => sigma * random.Gaussian());
            _shrinkage = new(clean.Map((x, y) => clean[x, y] + _noise[x, y]), GrainProfile.White(sigma), null, start.Decays);

            // A picture's PSNR follows its detailed patches, and the eye its flat ones. This weighs a little toward the eye.
            int[][] patches = Patchwork.Insides(clean);
            var grain = _shrinkage.Grain(start);
            double[] squares =
                [.. patches.Select(patch => patch.Average(at => Math.Pow(grain.Samples[at] - _noise.Samples[at], 2)))];
            double typical = squares.Average();
            _insides = [.. patches.SelectMany(patch => patch)];
            _scales = [.. patches.SelectMany((patch, i) => patch.Select(_ => Math.Sqrt((squares[i] + (2 * typical)) / 3)))];
        }

        public float[] Errors(GrainTuning tuning, int? onlyEntry = null)
        {
            double[] grain = _shrinkage.Grain(tuning, onlyEntry).Samples, noise = _noise.Samples;
            float[] errors = new float[_insides.Length];
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] = (float)((grain[_insides[i]] - noise[_insides[i]]) / _scales[i]);
            }

            return errors;
        }
    }
}
