using Denoise.FixedPoint;
using EdgeDenoise.Conversion;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Pipeline;

/// <summary>One run of <c>denoise</c> or <c>detect</c>: a filter, from an input to an output.</summary>
internal sealed record FilterRun(Filter Filter, SourceSettings Settings, RunStats Stats)
{
    /// <summary>The user has named no filter, so <see cref="Filter"/> is only the default for stills and folders.</summary>
    public bool ChoosesFilter { get; init; }

    public long? FrameLimit { get; init; }

    public int? Threads { get; init; }

    /// <summary>Overrides the output's extension.</summary>
    public OutputType? Type { get; init; }

    /// <summary>The filter marks pixels, and the output is those marks in 8-bit grey.</summary>
    public bool WritesMask { get; init; }

    /// <summary>Starts whatever looks on, such as the preview, once the pump exists.</summary>
    public Func<FrameSource, FramePump, Filter, IDisposable>? Watch { get; init; }

    /// <summary>Filters one file, pipe or camera until it ends or a stop is requested.</summary>
    public void Stream(string input, string output, CancellationToken stop)
    {
        // A mistake in the output's name should not wait for a camera to start.
        var type = Outputs.NamedType(output, Type);
        type?.Prepare?.Invoke();
        using var source = Inputs.Open(input, Settings with { KeepsRotation = type?.Name == EncodedFormats.Mp4Type.Name }, stop);
        long? limit = LimitFor(source, output);
        Outputs.RefuseToShortenInput(output, source, limit);
        var filter = ChoosesFilter ? DefaultFilter.For(source, limit) : Filter;
        Stats.Filter = filter.ToString();
        using var patience = new Patience(stop);
        using var pump = new FramePump(source, filter.StoppedBy(patience.Token), Threads);
        using var watcher = Watch?.Invoke(source, pump, filter);
        using var sink = OpenSink(source, filter, limit, (layout, info) => Outputs.Open(output, layout, info, Type));
        using var progress = new Progress(source.FrameCount is { } count ? Math.Min(count, limit ?? count) : limit);
        try
        {
            Pump(source, pump, sink, limit, progress, stop);
        }
        catch (OperationCanceledException error) when (error.CancellationToken == patience.Token && pump.Frames == 0)
        {
            throw new FailureException($"Stopped before the first frame of {source.Name} was filtered. Nothing was written.");
        }
        finally
        {
            (Stats.Layout, Stats.Frames) = (source.Layout, pump.Frames);
            (Stats.DroppedFrames, Stats.BadFrames) = (source.DroppedFrames, source.BadFrames);
        }
    }

    /// <summary>Filters one file of a folder. After a stop request it has a few seconds to finish.</summary>
    public void Picture(string input, string output, OutputType type, CancellationToken stop)
    {
        using var patience = new Patience(stop);
        using var source = Inputs.Open(input, Settings, CancellationToken.None);
        using var pump = new FramePump(source, Filter.StoppedBy(patience.Token), Threads);
        using var sink = OpenSink(source, Filter, limit: null, (layout, info) => Outputs.OpenFile(output, layout, info, type));
        while (pump.TryPumpFrame(sink))
        {
            if (pump.Frames != source.FrameCount)
            {
                patience.Token.ThrowIfCancellationRequested();
            }
        }

        if (pump.Frames == 0)
        {
            throw source.NoFrames();
        }

        sink.Complete();
        (Stats.Layout, Stats.Frames) = (source.Layout, Stats.Frames + pump.Frames);
    }

    private void Pump(FrameSource source, FramePump pump, FrameSink sink, long? limit, Progress progress, CancellationToken stop)
    {
        long allocatedByFirstFrame = 0;
        while (pump.Frames != limit && pump.TryPumpFrame(sink))
        {
            progress.Update(pump.Frames, source.DroppedFrames, source.BadFrames);
            allocatedByFirstFrame = pump.Frames == 1 ? GC.GetTotalAllocatedBytes(precise: true) : allocatedByFirstFrame;
        }

        if (pump.Frames > 1)
        {
            Stats.AllocatedBytesAfterFirstFrame = GC.GetTotalAllocatedBytes(precise: true) - allocatedByFirstFrame;
        }

        if (!stop.IsCancellationRequested || pump.Frames == (limit ?? source.ExactFrameCount))
        {
            (pump.Frames > 0 ? sink : throw source.NoFrames()).Complete();
        }
        else
        {
            sink.Stop();
        }
    }

    /// <summary>The frames to take. A camera gives a single picture just one.</summary>
    private long? LimitFor(FrameSource source, string output)
    {
        var type = Outputs.NamedType(output, Type);
        if (NumberedSink.IsPattern(output) || type is null or { Capacity: Capacity.Video })
        {
            return FrameLimit;
        }

        bool holdsOne = type.Capacity == Capacity.OnePicture;
        long? limit = FrameLimit ?? (source.Info.IsLive && (holdsOne || !OutputFile.IsStream(output)) ? 1 : null);
        return holdsOne && limit != 1 && (source.FrameCount ?? limit) > 1 ? throw StillSink.HoldsOnePicture() : limit;
    }

    private FrameSink OpenSink(FrameSource source, Filter filter, long? limit, Func<FrameLayout, StreamInfo, FrameSink> open)
    {
        var (layout, info) = (source.Layout, source.InfoFor(limit, filter.ToString()));
        if (!WritesMask)
        {
            return open(layout, info);
        }

        var mask = new FrameLayout(layout.Width, layout.Height, PixelFormat.Gray8) { Interlaced = layout.Interlaced };
        return new MaskSink(layout, open(mask, info.ForOverlay() with { IsFullRange = true }));
    }
}
