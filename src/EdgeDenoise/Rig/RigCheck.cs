using Denoise.FixedPoint;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Formats.Raw;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Rig.Recording;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Rig;

/// <summary>Finds what would stop a rig whose file is well formed. It touches no camera, server, pin or folder.</summary>
internal static class RigCheck
{
    /// <exception cref="FailureException">ffmpeg is needed and missing.</exception>
    public static void RequireTools(RigSettings rig)
    {
        if (rig.Record?.Encoder is not null || rig.Streams.Length > 0 || Rtsp.IsUrl(rig.Input)
            || V4l2Formats.IsJpegName(rig.Source.FormatName))
        {
            Ffmpeg.Require("A rig with H.264, a stream or MJPEG");
        }
    }

    /// <exception cref="InputException">The rig could not run.</exception>
    public static void Run(RigSettings rig, string path)
    {
        try
        {
            RequireTools(rig);
            RefuseFileAsFolder(rig.Record?.Folder);
            RefuseFileAsFolder(rig.Snapshots?.Folder);
            RefuseMisfitDepth(rig);
            if (ExpectedLayout(rig) is { } layout)
            {
                CheckFrames(rig, layout);
            }
            else if (rig.Filter?.Links.Any(link => link.Definition.Name == "defects") == true)
            {
                Messages.Warning("The defect map's size is not checked, because only the camera or the pipe knows the frames'.");
            }
        }
        catch (Exception error) when (error is UsageException or FailureException)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    private static void RefuseFileAsFolder(string? folder)
    {
        for (string? path = folder; path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new OutputException($"Cannot create the folder {folder}: {path} is a file.");
            }
        }
    }

    // A file's own header says what it holds, and that is checked when it is opened.
    private static void RefuseMisfitDepth(RigSettings rig)
    {
        var format = Inputs.IsPiCamera(rig.Input) ? PixelFormat.Yuv420
            : V4l2Formats.IsJpegName(rig.Source.FormatName) || FileStatus.Of(rig.Input) is { IsRegularFile: true } ? null
            : rig.Source.Format;
        if (rig.Source is { Bits: { } bits, Raw: false } && format is not null)
        {
            DeclaredDepthSource.RefuseMisfit(rig.Input, format, bits);
        }
    }

    /// <summary>The frames that a file has, or that a camera is asked for. Null where only the source can tell.</summary>
    private static FrameLayout? ExpectedLayout(RigSettings rig)
    {
        var settings = rig.Source;
        if (Inputs.IsPiCamera(rig.Input))
        {
            var command = new RpicamCommand(rig.Input, settings);
            if (command.Warning is { } warning)
            {
                Messages.Warning(warning);
            }

            return !settings.Raw
                ? new(Math.Max(command.Size.Width & ~1, 2), Math.Max(command.Size.Height & ~1, 2), PixelFormat.Yuv420)
                : command.SensorSize is var (across, down) ? new(across, down, PixelFormat.Parse("R16"))
                : null;
        }

        if (Rtsp.IsUrl(rig.Input))
        {
            Rtsp.RefuseGeometry(settings);
            return null;
        }

        if (V4l2Source.Handles(rig.Input))
        {
            var format = (V4l2Formats.IsJpegName(settings.FormatName) ? null : settings.Format) ?? PixelFormat.Gray8;
            return settings.Size is var (width, height)
                ? new FrameLayout(width, height, format).WithBayerOrder(rig.Input, settings.BayerOrder)
                : null;
        }

        // Opening a pipe would take its frames.
        if (rig.Input == "-" || (FileStatus.Of(rig.Input) is { IsRegularFile: false } && !Folders.Exists(rig.Input)))
        {
            Inputs.RefuseCameraSettings(rig.Input, settings);
            return HeaderlessSource.LayoutFrom(settings)?.WithBayerOrder(rig.Input, settings.BayerOrder);
        }

        using var source = Inputs.Open(rig.Input, settings);
        return source.Layout;
    }

    private static void CheckFrames(RigSettings rig, FrameLayout layout)
    {
        Denoisers.Create(rig.Filter ?? DefaultFilter.ForStills, layout, new DenoiserOptions(), rig.Input).Dispose();
        if (rig.Record?.Encoder is not null || rig.Streams.Length > 0)
        {
            _ = CodedPicture.Store(layout.Format);
        }

        if (rig.Record is { Encoder: null } record && Segment.LeastBytes(layout) > record.BudgetBytes)
        {
            throw BudgetFolder.TooSmall(record.Folder, layout, Segment.LeastBytes(layout));
        }
    }
}
