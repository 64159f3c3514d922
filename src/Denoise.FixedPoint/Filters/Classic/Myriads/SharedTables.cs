namespace Denoise.FixedPoint;

/// <summary>Tables that depend on one setting alone, so that a denoiser's planes, strips and passes all read one copy.</summary>
internal static class SharedTables<TTables>
    where TTables : class
{
    private static readonly ConditionalWeakTable<WorkingMemory, Dictionary<double, TTables>> Made = [];

    public static TTables Get(WorkingMemory memory, double setting, Func<TTables> make)
    {
        var bySetting = Made.GetOrCreateValue(memory);
        return bySetting.TryGetValue(setting, out var tables) ? tables : bySetting[setting] = make();
    }
}
