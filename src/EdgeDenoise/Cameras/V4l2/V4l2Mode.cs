using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>
/// What a driver agreed to deliver. A driver changes what it cannot do without a word, so all of it is read back.
/// </summary>
/// <param name="MemoryPlanes">The separate pieces of memory that one frame comes in.</param>
/// <param name="Planes">Where each plane of the picture lies.</param>
internal sealed record V4l2Mode(FrameLayout Layout, StreamInfo Info, int MemoryPlanes, V4l2Mode.Place[] Planes)
{
    private const uint JpegColorSpace = 7, DefaultRange = 0, FullRange = 1;
    private const uint Bt709ColorSpace = 3, DefaultMatrix = 0, Bt709Matrix = 2;

    /// <summary>Asks for the settings. What they leave open stays as the device has it, from v4l2-ctl for example.</summary>
    public static V4l2Mode Negotiate(V4l2Device device, SourceSettings settings)
    {
        var current = CurrentFormat(device);
        uint fourCc = ChooseFourCc(device, settings.Format, current.FourCc);
        var format = SetFormat(device, current, fourCc, settings);
        var pixels = V4l2Formats.Find(format.FourCc);
        if (pixels is null || pixels != (settings.Format ?? pixels))
        {
            throw new InputException(
                $"{device.Path} was asked for {V4l2Formats.Code(fourCc)} and chose {V4l2Formats.Code(format.FourCc)}. " +
                "Try another --format or --size; 'edgedenoise doctor' lists them.");
        }

        var mode = Describe(device, format, pixels, NegotiateRate(device, settings.FrameRate));
        return mode with
        {
            Layout = mode.Layout.WithBayerOrder(device.Path, settings.BayerOrder),
            Info = mode.Info with { IsSensorData = Geometry.IsMonoSensor(settings.FormatName) },
        };
    }

    /// <exception cref="InputException">The device is no camera that we can drive.</exception>
    public static V4l2Format CurrentFormat(V4l2Device device)
    {
        RefuseAllButCameras(device);
        var format = new V4l2Format { Type = device.BufferType };
        device.Ask(V4l2Request.GetFormat, ref format, "tell its format");
        return format;
    }

    /// <summary>Asks for a format in the user's size, and returns what the driver chose.</summary>
    public static V4l2Format SetFormat(V4l2Device device, V4l2Format format, uint fourCc, SourceSettings settings)
    {
        var (width, height) = settings.Size ?? ((int)format.Width, (int)format.Height);
        if ((fourCc, width, height) != (format.FourCc, format.Width, format.Height) || settings.Stride is not null)
        {
            format =
                new() { Type = format.Type, Field = format.Field, FourCc = fourCc, Width = (uint)width, Height = (uint)height };
            (device.IsMultiPlanar ? ref format.Planes[0].Stride : ref format.Stride) = (uint)(settings.Stride ?? 0);
            device.Ask(V4l2Request.SetFormat, ref format, "take the format");
        }

        if (settings.Size is not null && (width, height) != (format.Width, format.Height))
        {
            Messages.Warning($"{device.Path} has no size {width}x{height}, and chose {format.Width}x{format.Height}.");
        }

        return format;
    }

    private static void RefuseAllButCameras(V4l2Device device)
    {
        if (device.IsPiReceiver)
        {
            throw new InputException(
                $"{device.Path} is the raw receiver of a Pi's ribbon-cable camera, which only libcamera can drive.\n" +
                "Use: edgedenoise denoise rpicam:0 out.mp4 (add --raw for the sensor's own data)");
        }

        if (!device.IsCamera)
        {
            throw new InputException(
                $"{device.Path} ({device.Card}) is not a camera. 'edgedenoise doctor' lists those that are.");
        }
    }

    public static uint ChooseFourCc(V4l2Device device, PixelFormat? wanted, uint current)
    {
        var offered = device.Formats();
        uint[] usable = V4l2Formats.Usable(offered);
        if (usable.Length == 0)
        {
            throw new InputException(NeedsDecoder(device.Path, offered));
        }

        uint[] fitting = Array.FindAll(usable, code => wanted is null || V4l2Formats.Find(code) == wanted);
        return fitting.Contains(current) ? current : fitting is [var best, ..] ? best : throw new InputException(
            $"{device.Path} does not offer {wanted}. It has {string.Join(", ", usable.Select(V4l2Formats.Find).Distinct())}.");
    }

    /// <summary>What to tell the owner of a camera that offers only compressed or unknown formats.</summary>
    public static string NeedsDecoder(string path, List<uint> offered) =>
        $"{path} offers only {string.Join(", ", offered.Select(V4l2Formats.Code).DefaultIfEmpty("unnamed formats"))}, " +
        "which must be decoded first.\n" +
        $"Use: ffmpeg -f v4l2 -i {path} -pix_fmt yuv420p -f yuv4mpegpipe - | edgedenoise denoise - out.y4m";

    public static Ratio? NegotiateRate(V4l2Device device, Ratio? wanted)
    {
        var rate = new V4l2Rate { Type = device.BufferType };
        if (wanted is { } asked)
        {
            var request = rate with { Frames = (uint)asked.Numerator, Seconds = (uint)asked.Denominator };
            _ = device.TryAsk(V4l2Request.SetRate, ref request); // Many devices have one rate. Reading back shows it.
        }

        if (device.TryAsk(V4l2Request.GetRate, ref rate) != 0
            || Ratio.TryParse($"{rate.Frames}/{rate.Seconds}") is not { } actual)
        {
            return wanted;
        }

        if (wanted is { Value: var fps } && Math.Abs((actual.Value / fps) - 1) > 0.01)
        {
            Messages.Warning(
                $"{device.Path} cannot run at {fps:0.##} frames a second in this mode, and chose {actual.Value:0.##}.");
        }

        return actual;
    }

    private static V4l2Mode Describe(V4l2Device device, V4l2Format format, PixelFormat pixels, Ratio? rate)
    {
        var (memoryPlanes, stride, colorSpace, range) = device.IsMultiPlanar
            ? (format.PlaneCount, format.Planes[0].Stride, format.MultiPlanarColorSpace, format.MultiPlanarQuantization)
            : (1, format.Stride, format.ColorSpace, format.Quantization);
        char fieldOrder = format.Field switch
        {
            V4l2Field.InterlacedBottomFirst => 'b',
            V4l2Field.InterlacedTopFirst => 't',
            V4l2Field.Interlaced => format.Height == 480 ? 'b' : 't', // Only NTSC sends its bottom field first.
            _ => 'p',
        };
        FrameLayout layout;
        try
        {
            layout = new((int)format.Width, (int)format.Height, pixels, (int)stride) { Interlaced = fieldOrder != 'p' };
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{device.Path} reports a format that cannot be right. {error.Message}");
        }

        Place[] planes = [.. Enumerable.Range(0, pixels.PlaneCount).Select(plane => memoryPlanes > 1
            ? new Place(plane, 0, (int)format.Planes[plane].Stride)
            : new Place(0, layout.PlaneOffset(plane), layout.PlaneStride(plane)))];
        if ((memoryPlanes != 1 && memoryPlanes != planes.Length)
            || planes.Where((place, i) => place.Stride < layout.RowBytes(i)).Any())
        {
            throw new InputException($"{device.Path} reports planes that cannot hold {layout}. Try another --format.");
        }

        bool fullRange = range == DefaultRange ? colorSpace == JpegColorSpace : range == FullRange;
        uint matrix = device.IsMultiPlanar ? format.MultiPlanarMatrix : format.Matrix;
        bool isBt709 = matrix == DefaultMatrix ? colorSpace == Bt709ColorSpace : matrix == Bt709Matrix;
        var info = new StreamInfo
        {
            IsLive = true,
            FrameRate = rate,
            Clock = new(),
            Color = isBt709 ? new("bt709") : null,
            FieldOrder = fieldOrder,
            IsFullRange = pixels.Model == ColorModel.Yuv ? fullRange : null,
        };
        return new(layout, info, memoryPlanes, planes);
    }

    /// <summary>A plane of the picture: which piece of memory has it, from which byte, and its stride there.</summary>
    internal readonly record struct Place(int MemoryPlane, long Offset, int Stride);
}
