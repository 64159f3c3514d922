using EdgeDenoise.Linux;
using NetVips;

namespace EdgeDenoise.Formats.Stills;

/// <summary>Loads libvips when the first still needs it. Video never pays for it.</summary>
internal static class Vips
{
    private static bool _started;
    private static volatile string? _lastWarning;

    /// <summary>Call before each decoding or encoding.</summary>
    public static void Start()
    {
        _lastWarning = null;
        if (_started)
        {
            return;
        }

        // The library itself, and its first threads.
        AddressSpace.Require(48 << 20);

        // The native program has NetVips's own start-up call removed: see LazyVips.xml.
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

        // Most of its warnings are about tags that it skips. But when a PNG fails, only the last warning says why.
        Log.SetLogHandler("VIPS", Enums.LogLevelFlags.Warning, (_, _, message) =>
            _lastWarning = message.StartsWith("error in tile", StringComparison.Ordinal) ? _lastWarning : message);
        Cache.Max = 0;
        if (AddressSpace.IsLimited)
        {
            NetVips.NetVips.Concurrency = 1;
        }

        _started = true;
    }

    /// <summary>About what coding needs besides the picture: some threads' stacks, and a few hundred rows.</summary>
    public static long WorkingBytes(long rowBytes) => (32 << 20) + (512 * rowBytes);

    /// <summary>The first reason that libvips gave, without the name of the operation.</summary>
    /// <exception cref="OutOfMemoryException">That was the reason, and no fault of the file's.</exception>
    public static string Reason(VipsException error)
    {
        // libtiff also says "Out of memory" of a tag whose count is damaged.
        if (error.Message.Contains("out of memory --", StringComparison.Ordinal)
            || error.Message.Contains("Insufficient memory", StringComparison.Ordinal) || AddressSpace.IsExhausted)
        {
            throw new InsufficientMemoryException(error.Message, error);
        }

        string[] lines = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string? reason = lines.ElementAtOrDefault(1)?.Split(": ", 2)[^1];
        bool vague = reason is null or "load error" or "libpng read error";
        return ((vague ? _lastWarning : null) ?? reason ?? "it does not decode").TrimEnd('.');
    }
}
