using System.Globalization;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Verifying;

/// <summary>How one filter did at one depth.</summary>
/// <param name="Problem">The first thing that was wrong, or null.</param>
internal sealed record Verdict(string Filter, int Bits, Tolerance Tolerance, Agreement Agreement, string? Problem);

/// <summary>Holds one pass of a filter to its reference, and every lane width to the same bytes.</summary>
internal sealed class Verifier(Settings settings)
{
    private readonly ReferenceFilter _reference = ReferenceCatalog.Get(settings.Definition.Name);

    /// <summary>Judges trials that all have the same depth.</summary>
    public Verdict Verify(IReadOnlyList<Trial> trials)
    {
        var format = trials[0].Frame.Layout.Format;
        var tolerance = _reference.ToleranceAt(format.MaxValue);
        Agreement all = default, lifelike = default;
        string? problem = null;
        foreach (var trial in trials)
        {
            var (agreement, fault) = Judge(trial.Frame);
            all += agreement;
            lifelike += trial.IsContrived ? default : agreement;
            problem ??= fault is null ? null : $"on the {trial.Frame.Layout} frame '{trial.Name}', {fault}";
        }

        problem ??= lifelike.IsWithin(tolerance)
            ? null
            : $"{100 * lifelike.NearTieShare:F2}% of the samples are near ties, and {100 * tolerance.NearTieShare}% may be";
        return new Verdict(settings.ToString(), format.BitDepth, tolerance, all, problem);
    }

    private (Agreement Agreement, string? Fault) Judge(Frame input)
    {
        var (output, estimates) = Run(input, LaneWidths.Best);
        var (before, after) = (input.ToPicture(), output.ToPicture());
        var agreement = estimates.Length == 0
            ? _reference.Expect(before, Numbers()).Judge(after)
            : JudgeAtEstimates(before, after, estimates);
        string? disagreement = LaneWidths.Supported
            .Where(lanes => lanes != LaneWidths.Best && !Run(input, lanes).Output.Bytes.AsSpan().SequenceEqual(output.Bytes))
            .Select(lanes => $"{LaneWidths.Describe(lanes)} and {LaneWidths.Describe(LaneWidths.Best)} give different bytes")
            .FirstOrDefault();
        return (agreement, agreement.FirstFault ?? disagreement);
    }

    /// <summary>Bartlett's estimate has a tolerance of its own, so the filter is held to the reference at the σ that it used.</summary>
    private Agreement JudgeAtEstimates(ReferencePicture input, ReferencePicture output, double[] estimates)
    {
        Agreement total = default;
        foreach (var ((before, after), estimate) in input.Channels.Zip(output.Channels).Where(pair => pair.First.Width > 0).Zip(estimates))
        {
            double sigma = estimate / before.Scale, expected = BartlettReference.Sigma(before);
            var numbers = Numbers();
            numbers[Parameter.Sigma.Name] = sigma;
            total += _reference.Expect(ReferencePicture.Gray(before), numbers).Judge(after);
            if (Math.Abs(sigma - expected) > expected * BartlettReference.RelativeTolerance)
            {
                total += default(Agreement) with { Faults = 1, FirstFault = $"σ reads {sigma:G4}, and the reference gives {expected:G4}" };
            }
        }

        return total;
    }

    /// <summary>The filtered frame, and each channel's Bartlett estimate in native levels if the filter takes them.</summary>
    private (Frame Output, double[] Estimates) Run(Frame input, LaneWidth lanes)
    {
        var output = new Frame(input.Layout);
        using var denoiser = new Denoiser(output.Layout, new Filter(settings), new DenoiserOptions { Lanes = lanes });
        denoiser.Process(input.Bytes, output.Bytes);
        var estimators = denoiser.Estimators.OrderBy(entry => entry.Site.RowParity).Select(entry => entry.Estimator);
        return (output, [.. estimators.OfType<BartlettEstimator>().Select(estimator => estimator.Sigma)]);
    }

    private Dictionary<string, double> Numbers() => settings.Texts.ToDictionary(
        setting => setting.Key,
        setting => double.TryParse(setting.Value, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);
}
