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
            var reference = subject.For(trial.Frame.Layout).Reference;
            if ((trial.OnlyFor ?? reference.Name) != reference.Name)
            {
                continue;
            }

            var (outputs, estimates, video) = Run(trial, LaneWidths.Best);
            var input = trial.Frame.ToPicture();
            var cases = trial.Later.Count == 0
                ? Expectations(reference, input, outputs[0].ToPicture(), estimates)
                : reference.OverFrames!(video, new(subject.Numbers())).Zip(outputs.Select(FramePlanes.ToPicture));
            foreach (var (expectation, actual) in cases)
            {
                var (agreement, tolerance) = (expectation.Judge(actual), expectation.Tolerance);
                all += agreement;
                lifelike += trial.IsContrived ? default : agreement;
                widest = new(Math.Max(widest.Levels, tolerance.Levels), Math.Max(widest.NearTieShare, tolerance.NearTieShare));
            }

            if ((WrongEstimate(input, estimates) ?? all.FirstFault ?? LaneMismatch(trial, outputs)) is { } fault)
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

    private static MeanChoices ChoicesOf(TemporalEstimator estimator) => new(
        estimator.Moves!,
        [.. estimator.Noise.ByZone.ToArray().Select(sigma => sigma / estimator.Level)],
        (estimator.Noise.CellGain, estimator.Noise.OverFine, estimator.Noise.Spread),
        (int)estimator.Noise.Tracking);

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

    private string? LaneMismatch(Trial trial, Frame[] outputs) => LaneWidths.Supported
        .Where(lanes => lanes != LaneWidths.Best)
        .Where(lanes => Run(trial, lanes).Outputs.Zip(outputs).Any(two => !two.First.Bytes.SequenceEqual(two.Second.Bytes)))
        .Select(lanes => $"{LaneWidths.Describe(lanes)} and {LaneWidths.Describe(LaneWidths.Best)} give different bytes")
        .FirstOrDefault();

    /// <summary>
    /// The filtered frames, each channel's Bartlett estimate in native levels if it takes them, and its choices.
    /// </summary>
    private (Frame[] Outputs, double[] Estimates, List<VideoFrame> Video) Run(Trial trial, LaneWidth lanes)
    {
        var layout = trial.Frame.Layout;
        using var denoiser = new Denoiser(layout, subject.For(layout).Filter, new DenoiserOptions { Lanes = lanes });
        var estimators = denoiser.Estimators.OrderBy(entry => entry.Site.RowParity).Select(entry => entry.Estimator).ToList();
        List<TemporalEstimator> temporal = [.. estimators.OfType<TemporalEstimator>()];
        List<Frame> outputs = [];
        List<VideoFrame> video = [];
        foreach (var input in trial.Later.Prepend(trial.Frame))
        {
            temporal.ForEach(estimator => estimator.Moves = []);
            outputs.Add(new Frame(layout));
            denoiser.Process(input.Bytes, outputs[^1].Bytes);
            video.Add(new(input.ToPicture(), temporal.ConvertAll(ChoicesOf)));
        }

        return ([.. outputs], [.. estimators.OfType<BartlettEstimator>().Select(estimator => estimator.Sigma)], video);
    }
}
