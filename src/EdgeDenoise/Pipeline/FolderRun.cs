using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Formats.Raw;
using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Filters each picture of a folder into another folder, going on past those that are bad.</summary>
internal static class FolderRun
{
    /// <exception cref="FailureException">Some pictures failed, or a stop came first. The message says which.</exception>
    public static void Run(FilterRun run, string input, string output, CancellationToken stop)
    {
        if (!Folders.Exists(output)
            && (FormatTable.TypeOfExtension(output) is not null || output is "" or "-" || FileStatus.Of(output) is not null))
        {
            throw new UsageException($"The input is a folder, so the output must be one too, and '{output}' is not.");
        }

        if (run.Watch is not null)
        {
            throw new UsageException("--preview shows video, not a folder. Leave it out.");
        }

        string[] all = PictureFolder.List(input);
        Outputs.CreateFolder(output);
        TemporaryFiles.DeleteAbandonedIn(output);
        bool inPlace = FileStatus.Of(input)?.IsSameFileAs(FileStatus.Of(output)) == true;
        using var journal = inPlace ? FolderJournal.Open(output, run.Filter.ToString()) : null;
        string[] left = Array.FindAll(all, picture => journal?.IsDone(Path.GetFileName(picture)) != true);
        if (left.Length < all.Length)
        {
            Messages.Note(
                $"An earlier run filtered {all.Length - left.Length} of these {all.Length} pictures. They are passed over.");
        }

        string[] pictures = left[..(int)Math.Min(run.FrameLimit ?? left.Length, left.Length)];
        HashSet<string> taken = [.. all.Select(picture => Path.GetFileName(picture))];
        List<string> faults = [];
        int tried = 0;
        using (var progress = new Progress(pictures.Length))
        {
            while (tried < pictures.Length && !stop.IsCancellationRequested && TryFilter(pictures[tried]))
            {
                progress.Update(++tried);
                ReleasePicture(run);
            }
        }

        string? failures = faults.Count == 0
            ? null
            : $"{faults.Count} of {tried} pictures failed:\n  {string.Join("\n  ", faults)}";
        if (tried < pictures.Length)
        {
            throw new FailureException(
                $"Stopped after {tried} of {pictures.Length} pictures, before {Path.GetFileName(pictures[tried])}."
                + (inPlace ? " Run the same command again to finish: it passes over those that are done." : "")
                + (failures is null ? "" : $"\n{failures}"));
        }

        if (failures is not null)
        {
            throw new InputException(failures);
        }

        if (pictures.Length == left.Length)
        {
            journal?.Finish();
        }

        // False if a stop cut the picture short.
        bool TryFilter(string picture)
        {
            try
            {
                var (name, type) = Destination(run, picture, taken);
                void Filter() => run.Picture(picture, Path.Join(output, name), type, stop);
                if (journal is null)
                {
                    Filter();
                }
                else
                {
                    journal.Record(Path.GetFileName(picture), name, Filter);
                }
            }
            catch (Exception error) when (error is InputException or UsageException)
            {
                run.Stats.FailedFiles.Add(picture);
                bool named = error.Message.Contains(picture, StringComparison.Ordinal);
                faults.Add(named ? error.Message : $"{picture}: {error.Message}");
            }
            catch (OperationCanceledException)
            {
                return false;
            }

            return true;
        }
    }

    /// <summary>A picture keeps its name and type, unless --to or a mask calls for another, or we only read its type.</summary>
    private static (string Name, OutputType Type) Destination(FilterRun run, string picture, HashSet<string> taken)
    {
        string name = Path.GetFileName(picture);
        var own = FormatTable.TypeOfExtension(name)
            ?? (PictureFolder.FormatOf(picture) is { } format ? format.Types.FirstOrDefault() : RawFormat.Type);
        bool fits = own is not null && !(run.WritesMask && (own.IsLossy || own.NeedsOriginal));
        var type = run.Type ?? (fits ? own! : StillFormats.PngType);

        // An AVI or a WebM is written as MP4, and must not keep its extension.
        if (type.Name == own?.Name && (!EncodedFormats.IsH264(own) || FormatTable.TypeOfExtension(name) is not null))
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
