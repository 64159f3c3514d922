using Denoise.FixedPoint;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Opens whatever the user named as an output, with the conversion that its type needs.</summary>
internal static class Outputs
{
    /// <summary>Opens a file, "-", or numbered files such as frame-%05d.png.</summary>
    /// <param name="type">Overrides the extension.</param>
    /// <exception cref="UsageException">The type is unknown, or cannot hold such frames.</exception>
    public static FrameSink Open(string output, FrameLayout layout, StreamInfo info, OutputType? type = null)
    {
        var plan = OutputPlan.For(TypeFor(output, layout, info, type), layout, info);
        if (!NumberedSink.IsPattern(output) || Rtsp.IsUrl(output))
        {
            return Open(output, plan, layout, info);
        }

        CreateFolder(Path.GetDirectoryName(output) ?? "");

        // One of the numbered names may be the input's own.
        var single = info with { FramesToWrite = 1, LeftOut = info.IsOneFrame ? info.LeftOut : ["all its frames but one"] };
        return plan.Convert(layout, info, new NumberedSink(output, plan.Stored, path => plan.Open(path, single)));
    }

    /// <summary>Opens one file, whatever its name looks like.</summary>
    public static FrameSink OpenFile(string path, FrameLayout layout, StreamInfo info, OutputType type) =>
        Open(path, OutputPlan.For(type, layout, info), layout, info);

    /// <summary>The type that an output will have.</summary>
    public static OutputType TypeFor(string output, FrameLayout layout, StreamInfo info, OutputType? type) =>
        NamedType(output, type) ?? FormatTable.TypeFitting(layout, info);

    /// <summary>Writes a file that holds one frame alone, of the type that its extension names.</summary>
    public static void Save(this Frame frame, string output, StreamInfo? info = null)
    {
        using var sink = Open(output, frame.Layout, info ?? new StreamInfo { IsStill = true });
        frame.WriteTo(sink);
        sink.Complete();
    }

    /// <summary>The type that the command line settles. Null for a pipe or a device, where it follows from the frames.</summary>
    /// <exception cref="UsageException">The name gives no type.</exception>
    public static OutputType? NamedType(string output, OutputType? type)
    {
        if (Rtsp.IsUrl(output))
        {
            _ = Rtsp.Checked(output);
            return type is null or { Name: "rtsp" } ? type ?? EncodedFormats.RtspType
                : throw new UsageException("An rtsp:// output is always H.264. Leave out --to.");
        }

        if (Secrets.HasUrl(output) && Path.GetDirectoryName(output) is [_, ..] folder && !Folders.Exists(folder))
        {
            throw new UsageException($"Cannot write {output}. Of URLs, only rtsp:// ones can be written. Pipe '-' to any other.");
        }

        if (type is null && V4l2Source.Handles(output))
        {
            return EncodedFormats.DeviceType;
        }

        if (output.Length == 0 || output.EndsWith('/') || Folders.Exists(output))
        {
            throw new UsageException(
                $"The output '{output}' is not a file's name. Name a file, or files such as frame-%05d.png.");
        }

        return type ?? FormatTable.TypeOfExtension(output) ?? (OutputFile.IsStream(output)
            ? null
            : throw new UsageException(
                $"Cannot tell what to write to {output}. End its name in {FormatTable.Extensions}, or add --to."));
    }

    public static void CreateFolder(string path)
    {
        if (Folders.Create(path) is not 0 and var error)
        {
            throw new OutputException($"Cannot create the folder {path}: {Posix.Describe(error)}.");
        }
    }

    private static FrameSink Open(string path, OutputPlan plan, FrameLayout layout, StreamInfo info)
    {
        if (plan.Type == EncodedFormats.DeviceType)
        {
            V4l2Device.RequireOutput(path);
        }

        var sink = plan.Open(path, info);
        try
        {
            return plan.Convert(layout, info, sink);
        }
        catch
        {
            sink.Dispose();
            throw;
        }
    }

    /// <summary>Part of a video must not take the place of the whole.</summary>
    public static void RefuseToShortenInput(string path, FrameSource source, long? frameLimit)
    {
        long frames = source.ExactFrameCount ?? long.MaxValue;
        if (frameLimit < frames && FileStatus.Of(path) is { IsRegularFile: true } file && file.IsSameFileAs(source.Info.File))
        {
            throw new UsageException($"With --frames, replacing {path} could lose its later frames. Write to another name.");
        }
    }
}
