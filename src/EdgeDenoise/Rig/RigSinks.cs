using Denoise.FixedPoint;
using EdgeDenoise.Frames;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Recording;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>Opens a rig's recording and its streams for one capture.</summary>
internal sealed class RigSinks(RigSettings rig, StreamMonitor stream, BudgetFolder? videoFolder)
{
    public FrameSink Open(FrameLayout layout, StreamInfo info)
    {
        var sinks = new FanOutSink(layout);
        if (videoFolder is not null && rig.Record is { } record)
        {
            // A file's frames would be lost between attempts, so there a failure ends the run.
            sinks.Add(info.IsLive ? new PersistentSink(layout, Record, stream.Recording, record.Encoder is not null) : Record());

            FrameSink Record() => record.Encoder is null
                ? new SegmentSink(videoFolder, record.SegmentLength, layout, info)
                : Mp4Segments.Open(videoFolder, record, layout, info);
        }

        foreach (var (settings, health) in rig.Streams.Zip(stream.Streams))
        {
            sinks.Add(info.IsLive ? new DetachedSink(layout, info, Stream) : Stream(info));

            FrameSink Stream(StreamInfo sent) =>
                new PersistentSink(
                    layout, () => Outputs.Open(settings.Output, layout, sent, settings.Type), health, failsLate: true);
        }

        return sinks;
    }
}
