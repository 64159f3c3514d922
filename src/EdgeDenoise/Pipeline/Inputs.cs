using Denoise.FixedPoint;
using EdgeDenoise.Cameras.Live;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Formats.Raw;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Pipeline;

/// <summary>Opens whatever the user named as an input.</summary>
internal static class Inputs
{
    public static bool IsPiCamera(string input) => input.StartsWith("rpicam:", StringComparison.Ordinal);

    /// <summary>Whether an input can be lost and opened again.</summary>
    public static bool IsCamera(string input) => IsPiCamera(input) || Rtsp.IsUrl(input) || V4l2Source.Handles(input);

    /// <summary>Opens a file, "-" or a camera, and reads as far as its geometry.</summary>
    /// <param name="stop">Ends a wait for the next frame.</param>
    public static FrameSource Open(string input, SourceSettings settings, CancellationToken stop = default)
    {
        var source = settings.IsLive && !IsCamera(input)
            ? OpenLivePipe(input, settings, stop)
            : OpenAsItIs(input, settings, stop);

        // A Pi camera is asked for the depth, and reports what it has.
        source = settings.Bits is { } bits && !settings.Raw ? DeclaredDepthSource.Over(source, bits) : source;
        source.Checks = PictureCheck.For(source);
        return source;
    }

    /// <exception cref="UsageException">The settings of a file or a pipe hold one that is for a camera.</exception>
    public static void RefuseCameraSettings(string input, SourceSettings settings)
    {
        if (settings.Timeout is not null)
        {
            throw new UsageException($"--timeout is for a camera, not for {input}.");
        }
    }

    /// <exception cref="UsageException">A range is given for an input that states its own.</exception>
    public static void RefuseNeedlessRange(string input, SourceSettings settings)
    {
        if (settings.IsFullRange is not null && (settings.FormatName is null || IsCamera(input)))
        {
            throw new UsageException($"--range is for headerless frames, not for {input}.");
        }
    }

    private static DrainedSource OpenLivePipe(string input, SourceSettings settings, CancellationToken stop) =>
        (input == "-" ? FileStatus.Of(Posix.StandardInput) : FileStatus.Of(input)) is { IsRegularFile: true }
            ? throw new UsageException("--live is for a camera's pipe, and would lose frames of a file. Leave it out.")
            : new DrainedSource(new Drain(token => OpenAsItIs(input, settings, token), stop));

    private static FrameSource OpenAsItIs(string input, SourceSettings settings, CancellationToken stop)
    {
        RefuseNeedlessRange(input, settings);
        if (IsPiCamera(input))
        {
            return PiCamera.Open(input, settings, stop);
        }

        if (settings is { Raw: true } or { Shutter: not null } or { Gain: not null } or { CameraArguments.Count: > 0 })
        {
            throw new UsageException($"--raw, --shutter and --gain are for a Pi camera (rpicam:0), not for {input}.");
        }

        if (V4l2Source.Handles(input))
        {
            return V4l2Source.Open(input, settings, stop);
        }

        if (Rtsp.IsUrl(input))
        {
            return new DrainedSource(new Drain(token => Rtsp.Open(input, settings, token), stop));
        }

        if (Secrets.HasUrl(input) && FileStatus.Of(input) is null)
        {
            throw new InputException($"Cannot open {input}. Of URLs, only rtsp:// ones can be read. Pipe any other in as '-'.");
        }

        RefuseCameraSettings(input, settings);
        if (Folders.Exists(input))
        {
            throw new InputException($"{input} is a folder. Name one picture in it.");
        }

        var headerless = HeaderlessSource.LayoutFrom(settings);
        return OpenOwned(InputStream.Open(input, stop), headerless, settings);
    }

    private static FrameSource OpenOwned(InputStream stream, FrameLayout? headerless, SourceSettings settings)
    {
        try
        {
            return Open(stream, headerless, settings);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The first frame of any input.</summary>
    public static Frame FirstFrame(string input, SourceSettings? settings = null)
    {
        using var source = Open(input, settings ?? new SourceSettings());
        var frame = new Frame(source.Layout);
        return frame.ReadFrom(source) ? frame : throw source.NoFrames();
    }

    private static FrameSource Open(InputStream input, FrameLayout? headerless, SourceSettings settings)
    {
        if (!input.HasMore())
        {
            input.ThrowIfStopped();
            throw new InputException($"{input.Name} is empty. Check whatever was to write it.");
        }

        // Pixels can look like a signature by chance. A length that fits exactly is the better evidence.
        var format = FormatTable.Recognise(input);
        string? foreign = ForeignFiles.Describe(input);
        bool recognised = format is not null || foreign is not null;
        if (headerless is not null && (!recognised || input.Remaining % headerless.FrameBytes == 0))
        {
            return RawFormat.Entry.Read(input, settings);
        }

        format ??= foreign is null ? EncodedFormats.RecogniseByProbing(input) : null;
        if (foreign is not null || format is null)
        {
            throw new InputException(foreign is not null
                ? $"{input.Name} is {foreign}."
                : $"{input.Name} is not {FormatTable.Labels}, or its start is damaged. "
                    + "For headerless frames add --size WxH --format NAME." + ForeignFiles.Guess(input));
        }

        if (format.ReadsOutOfOrder && input.File is null)
        {
            using var pipe = input;
            return OpenOwned(SeekableFile.Gather(pipe.Name, pipe.Read).AsInput(pipe.Stop), headerless: null, settings);
        }

        var source = format.Read(input, settings);
        if (headerless is not null)
        {
            Messages.Warning(
                $"{input.Name} has a header, which says {source.Layout}. --size, --format and --stride do not apply to it.");
        }

        return source;
    }
}
