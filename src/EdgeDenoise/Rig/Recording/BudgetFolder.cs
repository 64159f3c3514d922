using Denoise.FixedPoint;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Rig.Recording;

/// <summary>A folder in which the rig's own files stay under a budget. Other files are neither counted nor touched.</summary>
internal sealed class BudgetFolder : IDisposable
{
    // Left free for the system, whose logs and updates usually share the card.
    private const long SpareDiskBytes = 64_000_000;

    private readonly DirectoryInfo _folder;
    private readonly long _budget;
    private readonly string[] _endings;
    private readonly FileStream _lock;
    private long _lastNumber;

    /// <summary>Makes the folder if need be, and holds it against a second rig.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="budget">The most bytes that the rig's files may take.</param>
    /// <param name="endings">What follows the stem in the names of this kind of file.</param>
    public BudgetFolder(string path, long budget, params string[] endings)
    {
        (_folder, _budget, _endings) = (new DirectoryInfo(path), budget, endings);
        Outputs.CreateFolder(path);
        try
        {
            _lock = new FileStream(
                Path.Combine(path, ".edgedenoise.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new OutputException(error.HResult == DeviceFile.TryAgain
                ? $"Another edgedenoise is writing to {path}. Stop it, or name another folder."
                : $"Cannot write in {path}: {error.Message}\n" +
                  "The service may write only under /var/lib/edgedenoise and its ReadWritePaths.");
        }
    }

    /// <summary>The free bytes on the disk of a path.</summary>
    public Func<string, long> FreeBytes { get; init; } = path => new DriveInfo(path).AvailableFreeSpace;

    /// <summary>A folder whose budget this one leaves free where they share a small disk, up to half of what there is.</summary>
    public BudgetFolder? YieldsTo { get; set; }

    public static OutputException TooSmall(string path, FrameLayout layout, long leastBytes) =>
        new($"The budget for {path} is too small for {layout}. Raise budgetMB to {(leastBytes / 1_000_000) + 1} or more.");

    /// <summary>The rig's own files, oldest first.</summary>
    public List<StoredFile> Files() =>
    [
        .. _folder.EnumerateFiles().Select(file => StoredFile.Recognise(file, _endings)).OfType<StoredFile>()
            .OrderBy(file => file.Number),
    ];

    /// <summary>Deletes the oldest files until a new one fits. On a disk that is too small the budget shrinks to suit.</summary>
    /// <param name="layout">The frames that the new file will hold.</param>
    /// <param name="leastBytes">The room without which there is no point.</param>
    /// <param name="share">The share of the budget to clear, where that is more.</param>
    /// <returns>The new file's path without its ending, and the bytes that it may take.</returns>
    public (string Stem, long Bytes) MakeRoom(FrameLayout layout, long leastBytes, double share = 0)
    {
        Outputs.CreateFolder(_folder.FullName);
        DeleteAbandonedTemporaries();
        var files = Files();
        long used = files.Sum(file => file.File.Length);
        long available = used + FreeBytes(_folder.FullName) - SpareDiskBytes;
        long budget = Math.Min(_budget, available - RoomForOther(available));
        if (leastBytes > budget)
        {
            throw leastBytes > _budget
                ? TooSmall(_folder.FullName, layout, leastBytes)
                : new OutputException($"The disk of {_folder.FullName} is full of other files. Free some space.");
        }

        long room = Math.Max(leastBytes, (long)(budget * share));
        foreach (var set in files.GroupBy(file => file.Number).TakeWhile(_ => used + room > budget))
        {
            used -= set.Sum(stored => stored.File.Length);
            set.ToList().ForEach(stored => stored.File.Delete());
        }

        _lastNumber = Math.Max(_lastNumber, files.Count == 0 ? 0 : files[^1].Number) + 1;
        return (Path.Combine(_folder.FullName, StoredFile.Stem(_lastNumber, DateTime.UtcNow, layout)), room);
    }

    public void Dispose() => _lock.Dispose();

    private long RoomForOther(long available)
    {
        if (YieldsTo is not { } other
            || FileStatus.Of(other._folder.FullName)?.IsOnDiskOf(FileStatus.Of(_folder.FullName)) != true)
        {
            return 0;
        }

        long otherUses = other.Files().Sum(file => file.File.Length);
        return Math.Max(0, Math.Min(other._budget, (available + otherUses) / 2) - otherUses);
    }

    // A kill during a file's first frame leaves OutputFile's temporary behind. One that is in use is younger.
    private void DeleteAbandonedTemporaries()
    {
        var longAgo = DateTime.UtcNow.AddMinutes(-10);
        foreach (var file in _folder.GetFiles(".edgedenoise-*.tmp").Where(file => file.LastWriteTimeUtc < longAgo))
        {
            file.Delete();
        }
    }
}
