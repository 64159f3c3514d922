namespace Denoise.FixedPoint;

/// <summary>Which stage an estimator belongs to. It is the same in every strip and in both fields.</summary>
internal readonly record struct EstimatorSite(int Step, char Channel, int RowParity, int Ordinal);

/// <summary>The estimators of one stored plane.</summary>
/// <remarks>
/// A step's input depends on the settings of the steps before it, so a first frame takes one survey for each step that estimates.
/// </remarks>
/// <param name="firstPlane">For a later plane, the estimators of the first, which is always filtered before it.</param>
internal sealed class EstimatorSet(EstimatorSet? firstPlane = null)
{
    private readonly List<(EstimatorSite Site, Estimator Estimator)> _all = [];
    private bool _hasSeenWholeFrame;

    public IReadOnlyList<(EstimatorSite Site, Estimator Estimator)> All => _all;

    public bool NeedsSurvey => NextStep() >= 0;

    /// <summary>
    /// Whether the step to survey next must wait, because chroma is measured with what that step found in luma.
    /// </summary>
    public bool WaitsForFirstPlane => firstPlane?.NextStep() is >= 0 and var ofFirst && ofFirst <= NextStep();

    public T Share<T>(EstimatorSite site, Func<T> create)
        where T : Estimator
    {
        if (!_all.Exists(entry => entry.Site == site))
        {
            _all.Add((site, create()));
        }

        return (T)_all.Find(entry => entry.Site == site).Estimator;
    }

    /// <summary>The first estimator of a type that a step shares for luma, if there is one.</summary>
    public T? OfLuma<T>(int step)
        where T : Estimator => (firstPlane ?? this)._all
        .Where(entry => entry.Site.Step == step && entry.Site.Channel == 'Y')
        .Select(entry => entry.Estimator).OfType<T>().FirstOrDefault();

    /// <summary>The last estimator of a type that the steps before a site share for its channel, if there is one.</summary>
    public T? Before<T>(EstimatorSite site)
        where T : Estimator => _all
        .Where(
            entry => entry.Site.Step < site.Step && (entry.Site.Channel, entry.Site.RowParity) == (site.Channel, site.RowParity))
        .Select(entry => entry.Estimator).OfType<T>().LastOrDefault();

    public void BeginFrame()
    {
        foreach (var (_, estimator) in _all)
        {
            estimator.ClearTallies();
        }
    }

    /// <summary>After a survey, updates the first step that was waiting for one. After a filtered frame, updates all.</summary>
    public void EndFrame()
    {
        int surveyed = NextStep();
        foreach (var (site, estimator) in _all)
        {
            if (surveyed < 0 || site.Step == surveyed)
            {
                estimator.EndFrame(afresh: !_hasSeenWholeFrame);
            }
        }

        _hasSeenWholeFrame = surveyed < 0;
    }

    public void Interrupt()
    {
        foreach (var (_, estimator) in _all)
        {
            estimator.Interrupt();
        }
    }

    public void Forget()
    {
        _hasSeenWholeFrame = false;
        foreach (var (_, estimator) in _all)
        {
            estimator.Forget();
        }
    }

    private int NextStep()
    {
        foreach (var (site, estimator) in _all)
        {
            if (!estimator.IsReady)
            {
                return site.Step;
            }
        }

        return -1;
    }
}
