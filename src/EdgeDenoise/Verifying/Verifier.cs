using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;

namespace EdgeDenoise.Verifying;

/// <summary>How one filter did at one depth.</summary>
/// <param name="Tolerance">The widest that any trial was given.</param>
/// <param name="Problem">The first thing that was wrong, or null.</param>
internal sealed record Verdict(string Filter, int Bits, Tolerance Tolerance, Agreement Agreement, string? Problem);

/// <summary>Holds one pass of a filter to its reference, and every lane width to the same bytes.</summary>
internal sealed class Verifier(Subject subject)
{
    /// <summary>Judges trials that all have the same depth.</summary>
    public Verdict Verify(IReadOnlyList<Trial> trials)
    {
        Agreement all = default, lifelike = default;
        Tolerance widest = default;
        string? problem = null;
        foreach (var trial in trials)
        {
            var (output, estimates) = Run(trial.Frame, LaneWidths.Best);
            var (input, reference) = (trial.Frame.ToPicture(), subject.For(trial.Frame.Layout).Reference);
            foreach (var (expectation, actual) in Expectations(reference, input, output.ToPicture(), estimates))
            {
                var (agreement, tolerance) = (expectation.Judge(actual), expectation.Tolerance);
                all += agreement;
                lifelike += trial.IsContrived ? default : agreement;
                widest = new(Math.Max(widest.Levels, tolerance.Levels), Math.Max(widest.NearTieShare, tolerance.NearTieShare));
            }

            if ((WrongEstimate(input, estimates) ?? all.FirstFault ?? LaneMismatch(trial.Frame, output)) is { } fault)
            {
                problem ??= $"on the {trial.Frame.Layout} frame '{trial.Name}', {fault}";
            }
        }

        problem ??= lifelike.IsWithin(widest)
            ? null
            : $"{100 * lifelike.NearTieShare:F2}% of the samples are near ties, and {100 * widest.NearTieShare}% may be";
        return new Verdict(subject.Name, trials[0].Frame.Layout.Format.BitDepth, widest, all, problem);
    }

    // A mosaic one sample wide has sites without samples, and those have no estimate.
    private static IEnumerable<Plane> Estimated(ReferencePicture picture) => picture.Channels.Where(plane => plane.Width > 0);

    private static string? WrongEstimate(ReferencePicture input, double[] estimates) => Estimated(input)
        .Zip(estimates, (plane, estimate) => (Found: estimate / plane.Scale, Expected: BartlettReference.Sigma(plane)))
        .Where(sigma => Math.Abs(sigma.Found - sigma.Expected) > sigma.Expected * BartlettReference.RelativeTolerance)
        .Select(sigma => $"σ reads {sigma.Found:G4}, and the reference gives {sigma.Expected:G4}")
        .FirstOrDefault();

    /// <summary>Bartlett's estimate has a tolerance of its own, so a filter that takes one is judged at the σ it used.</summary>
    private IEnumerable<(Expectation, ReferencePicture)> Expectations(
        ReferenceFilter reference, ReferencePicture input, ReferencePicture output, double[] estimates)
    {
        if (estimates.Length == 0)
        {
            yield return (reference.Expect(input, subject.Numbers()), output);
        }

        foreach (var (before, after, estimate) in Estimated(input).Zip(Estimated(output), estimates))
        {
            var numbers = subject.Numbers();
            numbers[Parameter.Sigma.Name] = estimate / before.Scale;
            yield return (reference.Expect(ReferencePicture.Gray(before), numbers), ReferencePicture.Gray(after));
        }
    }

    private string? LaneMismatch(Frame input, Frame output) => LaneWidths.Supported
        .Where(lanes => lanes != LaneWidths.Best && !Run(input, lanes).Output.Bytes.AsSpan().SequenceEqual(output.Bytes))
        .Select(lanes => $"{LaneWidths.Describe(lanes)} and {LaneWidths.Describe(LaneWidths.Best)} give different bytes")
        .FirstOrDefault();

    /// <summary>The filtered frame, and each channel's Bartlett estimate in native levels if the filter takes them.</summary>
    private (Frame Output, double[] Estimates) Run(Frame input, LaneWidth lanes)
    {
        var output = new Frame(input.Layout);
        using var denoiser = new Denoiser(output.Layout, subject.For(input.Layout).Filter, new DenoiserOptions { Lanes = lanes });
        denoiser.Process(input.Bytes, output.Bytes);
        var estimators = denoiser.Estimators.OrderBy(entry => entry.Site.RowParity).Select(entry => entry.Estimator);
        return (output, [.. estimators.OfType<BartlettEstimator>().Select(estimator => estimator.Sigma)]);
    }
}
