using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Denoise.FixedPoint;

namespace EdgeDenoise.Pipeline;

/// <summary>What a run did, for --stats.</summary>
internal sealed class RunStats(string input, string output, string filter)
{
    private const int Version = 1;

    private readonly long _startedAt = Stopwatch.GetTimestamp();

    public string Filter { get; set; } = filter;

    /// <summary>Of a folder, the last picture's.</summary>
    public FrameLayout? Layout { get; set; }

    public long Frames { get; set; }

    public long DroppedFrames { get; set; }

    public long BadFrames { get; set; }

    /// <summary>By every thread, from the end of the first frame to the end of the last. Null unless that was measured.</summary>
    public long? AllocatedBytesAfterFirstFrame { get; set; }

    public List<string> FailedFiles { get; } = [];

    public string? Error { get; set; }

    public byte[] ToJson()
    {
        double seconds = Stopwatch.GetElapsedTime(_startedAt).TotalSeconds;
        long? peakResidentBytes = PeakResidentBytes();
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("input", Secrets.Hide(input));
            json.WriteString("output", Secrets.Hide(output));
            json.WriteString("filter", Filter);
            WriteNumber(json, "width", Layout?.Width);
            WriteNumber(json, "height", Layout?.Height);
            json.WriteString("format", Layout?.Format.Name);
            json.WriteNumber("frames", Frames);
            json.WriteNumber("droppedFrames", DroppedFrames);
            json.WriteNumber("badFrames", BadFrames);
            json.WriteNumber("seconds", Math.Round(seconds, 4));
            json.WriteNumber("fps", Math.Round(Frames / seconds, 3));
            WriteNumber(json, "allocatedBytesAfterFirstFrame", AllocatedBytesAfterFirstFrame);
            WriteNumber(json, "peakResidentBytes", peakResidentBytes);
            json.WriteStartArray("failedFiles");
            FailedFiles.ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.WriteString("error", Error is null ? null : Secrets.Hide(Error));
            json.WriteEndObject();
        }

        text.WriteByte((byte)'\n');
        return text.ToArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, long? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static long? PeakResidentBytes()
    {
        const string Status = "/proc/self/status";
        string? line = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith("VmHWM:", StringComparison.Ordinal))
            : null;
        return line is null ? null : 1024 * long.Parse([.. line.Where(char.IsAsciiDigit)], CultureInfo.InvariantCulture);
    }
}
