using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig.Recording;

/// <summary>On request saves the next frame, before and after filtering, on a thread of its own.</summary>
internal sealed class SnapshotWriter : IDisposable
{
    private const string Before = "-before.", After = "-after.";

    private readonly CancellationTokenSource _closing = new();
    private readonly AutoResetEvent _requested = new(false);
    private readonly StreamMonitor _stream;
    private readonly string _type;
    private readonly Thread _thread;

    public SnapshotWriter(SnapshotSettings settings, StreamMonitor stream)
    {
        (_stream, _type) = (stream, settings.Type);
        string[] endings = [.. SnapshotSettings.Types.SelectMany(type => new[] { Before + type, After + type })];
        Folder = new BudgetFolder(settings.Folder, settings.BudgetBytes, endings);
        _thread = Background.Start("snapshots", Serve);
    }

    public BudgetFolder Folder { get; }

    /// <summary>Returns at once. Requests that come while a pair is being saved make one more pair between them.</summary>
    public void Request() => _requested.Set();

    /// <summary>Finishes the pair in hand. The events are left to the collector, since a late signal may still use one.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _requested.Set();
        _thread.Join();
        Folder.Dispose();
    }

    private void Serve()
    {
        while (_requested.WaitOne() && !_closing.IsCancellationRequested)
        {
            try
            {
                if (_stream.SnapshotTap.Take(TimeSpan.MaxValue, _closing.Token) is { } pair)
                {
                    Save(pair);
                }
            }
            catch (Exception error) when (Failures.IsOperational(error))
            {
                Messages.Warning($"A snapshot was lost. {error.Message}");
            }
        }
    }

    private void Save(FramePair pair)
    {
        // Noise hardly compresses, and YUV becomes RGB. Four samples a pixel leave room for any type's overhead.
        var layout = pair.Before.Layout;
        long largestFile = (4L * layout.Width * layout.Height * layout.Format.SampleBytes) + 4096;
        string stem = Folder.MakeRoom(layout, 2 * largestFile).Stem;
        var info = new StreamInfo { IsStill = true, IsFullRange = pair.Info.IsFullRange, IsSensorData = pair.Info.IsSensorData };
        foreach (var (frame, path) in new[] { (pair.Before, stem + Before + _type), (pair.After, stem + After + _type) })
        {
            using var sink = Outputs.OpenFile(path, layout, info, FormatTable.TypeOfExtension(path)!);
            frame.WriteTo(sink);
            sink.Complete();
        }

        _stream.Snapshots++;
        Messages.Note($"saved {stem}{Before}{_type} and {After}{_type}");
    }
}
