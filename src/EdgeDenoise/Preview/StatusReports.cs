using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using EdgeDenoise.Linux;
using EdgeDenoise.Monitoring;

namespace EdgeDenoise.Preview;

/// <summary>A stream's state, for the page and for Prometheus.</summary>
internal static class StatusReports
{
    public static byte[] Json(StreamMonitor stream)
    {
        var noise = CurrentNoise(stream);
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("source", stream.Input);
            json.WriteString("layout", stream.Source?.Layout.ToString());
            json.WriteString("filters", stream.Filters);
            json.WriteString("problem", stream.AnyProblem);
            json.WriteBoolean("bypassed", stream.Bypassed);
            Number("sigma", noise?.Sigma);
            Number("impulseDensity", noise?.ImpulseDensity);
            Number("fps", stream.FramesPerSecond);
            Number("dropped", stream.DroppedFrames);
            Number("errors", stream.BadFrames + stream.Interruptions);
            Number("temperature", CpuTemperature.Read());
            json.WriteEndObject();

            void Number(string name, double? value)
            {
                json.WritePropertyName(name);
                json.WriteRawValue(value?.ToString(CultureInfo.InvariantCulture) ?? "null");
            }
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Prometheus's text format. What is unknown is left out.</summary>
    public static byte[] Metrics(StreamMonitor stream)
    {
        var noise = CurrentNoise(stream);
        (string Name, double? Value, string Help)[] metrics =
        [
            ("capturing", stream.IsCapturing ? 1 : 0, "1 while frames arrive."),
            ("recording_failed", stream.Recording.Problem is null ? 0 : 1, "1 while video cannot be written."),
            ("streaming_failed", stream.StreamingProblem is null ? 0 : 1, "1 while a stream cannot be sent."),
            ("bypassed", stream.Bypassed ? 1 : 0, "1 while the bypass switch is on."),
            ("frames_total", stream.Frames, "Frames filtered."),
            ("frames_per_second", stream.FramesPerSecond, "The recent frame rate."),
            ("dropped_frames_total", stream.DroppedFrames, "Frames missed, or skipped to keep up."),
            ("bad_frames_total", stream.BadFrames, "Frames that arrived damaged and were skipped."),
            ("interruptions_total", stream.Interruptions, "Times that a running capture was lost."),
            ("snapshots_total", stream.Snapshots, "Before and after pairs saved."),
            ("noise_sigma", noise?.Sigma, "Noise before filtering, on the 8-bit scale."),
            ("impulse_density_ratio", noise?.ImpulseDensity, "The share of pixels that are impulses."),
            ("cpu_temperature_celsius", CpuTemperature.Read(), "The processor's temperature."),
            ("resident_memory_bytes", Environment.WorkingSet, "The program's resident memory."),
            ("allocated_bytes_total", GC.GetTotalAllocatedBytes(precise: true), "Managed memory allocated by all threads."),
            ("frame_thread_allocated_bytes_total", stream.FrameThreadAllocatedBytes, "The frame thread's part of that."),
        ];
        var text = new StringBuilder();
        foreach (var (name, value, help) in metrics.Where(metric => metric.Value is not null))
        {
            string type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
            text.Append(
                CultureInfo.InvariantCulture,
                $"# HELP edgedenoise_{name} {help}\n# TYPE edgedenoise_{name} {type}\nedgedenoise_{name} {value}\n");
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static NoiseReading? CurrentNoise(StreamMonitor stream)
    {
        if (!stream.IsCapturing)
        {
            return null;
        }

        stream.Sampler.RefreshNoise();
        return stream.Sampler.Noise;
    }
}
