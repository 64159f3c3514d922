using EdgeDenoise.Files;
using EdgeDenoise.Formats.Raw;
using EdgeDenoise.Formats.Stills;

namespace EdgeDenoise.Pipeline;

/// <summary>Filters each picture of a folder into another folder, going on past those that are bad.</summary>
internal static class FolderRun
{
    /// <exception cref="InputException">Some pictures failed. The message lists them.</exception>
    public static void Run(FilterRun run, string input, string output, CancellationToken stop)
    {
        if (!Directory.Exists(output)
            && (FormatTable.TypeOfExtension(output) is not null || output is "" or "-" || Path.Exists(output)))
        {
            throw new UsageException($"The input is a folder, so the output must be one too, and '{output}' is not.");
        }

        if (run.Watch is not null)
        {
            throw new UsageException("--preview shows video, not a folder. Leave it out.");
        }

        string[] pictures = [.. PictureFolder.List(input).Take((int)Math.Min(run.FrameLimit ?? int.MaxValue, int.MaxValue))];
        Outputs.CreateFolder(output);
        List<string> faults = [];
        HashSet<string> taken = [.. pictures.Select(picture => Path.GetFileName(picture))];
        using (var progress = new Progress(pictures.Length))
        {
            for (int done = 0; done < pictures.Length && !stop.IsCancellationRequested; progress.Update(++done))
            {
                string picture = pictures[done];
                try
                {
                    var (name, type) = Destination(run, picture, taken);
                    run.Picture(picture, Path.Join(output, name), type);
                }
                catch (Exception error) when (error is InputException or UsageException)
                {
                    run.Stats.FailedFiles.Add(picture);
                    bool named = error.Message.Contains(picture, StringComparison.Ordinal);
                    faults.Add(named ? error.Message : $"{picture}: {error.Message}");
                }

                ReleasePicture(run);
            }
        }

        if (faults.Count > 0)
        {
            throw new InputException($"{faults.Count} of {pictures.Length} pictures failed:\n  {string.Join("\n  ", faults)}");
        }
    }

    /// <summary>A picture keeps its name and type, unless --to or a mask calls for another.</summary>
    private static (string Name, OutputType Type) Destination(FilterRun run, string picture, HashSet<string> taken)
    {
        string name = Path.GetFileName(picture);
        var own = FormatTable.TypeOfExtension(name)
            ?? PictureFolder.FormatOf(picture)?.Types.FirstOrDefault() ?? RawFormat.Type;
        var type = run.Type ?? (run.WritesMask && own.IsLossy ? StillFormats.PngType : own);
        if (type == own)
        {
            return (name, type);
        }

        // Where a.jpg and a.tiff would both become a.png, the second is a.tiff.png.
        string extension = $".{type.Name}";
        string longer = name;
        for (name = Path.ChangeExtension(name, extension); !taken.Add(name);)
        {
            name = longer += extension;
        }

        return (name, type);
    }

    // Left to itself the collector lets several large pictures pile up, which a small board has no room for.
    private static void ReleasePicture(FilterRun run)
    {
        const int LargePicture = 1 << 20;
        if (run.Stats.Layout?.FrameBytes > LargePicture)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }
}
