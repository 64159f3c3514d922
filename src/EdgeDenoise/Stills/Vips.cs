using NetVips;

namespace EdgeDenoise.Stills;

/// <summary>Loads libvips when the first still needs it. Video never pays for its 8 MB.</summary>
internal static class Vips
{
    private static bool _started;

    public static void Start()
    {
        if (_started)
        {
            return;
        }

        // The native program has NetVips's own start-up call removed: see Stills/LazyVips.xml.
        if (!ModuleInitializer.VipsInitialized && ModuleInitializer.Exception is null)
        {
            ModuleInitializer.Initialize();
        }

        if (!ModuleInitializer.VipsInitialized)
        {
            throw new FailureException(
                "PNG, TIFF and JPEG need libvips.so.42 beside the program, and it did not load. "
                + "Copy the whole published folder, or use Netpbm, Y4M or raw files.");
        }

        // Its warnings are about tags that it skips. Faults that matter arrive as exceptions.
        Log.SetLogHandler("VIPS", Enums.LogLevelFlags.Warning, (_, _, _) => { });
        Cache.Max = 0;
        _started = true;
    }

    /// <summary>The first reason that libvips gave, without the name of the operation.</summary>
    public static string Reason(VipsException error)
    {
        string[] lines = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return (lines.ElementAtOrDefault(1) ?? lines.FirstOrDefault() ?? "no reason given").Split(": ", 2)[^1].TrimEnd('.');
    }
}
