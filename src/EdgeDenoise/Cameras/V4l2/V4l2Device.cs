using EdgeDenoise.Linux;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>An open video node: what it is and what it offers.</summary>
internal sealed unsafe class V4l2Device : IDisposable
{
    public const string PathPrefix = "/dev/video";

    private readonly V4l2Abilities _abilities;

    /// <summary>Takes over the file, and closes it on failure too.</summary>
    public V4l2Device(string path, IDeviceFile file)
    {
        (Path, File) = (path, file);
        V4l2Capability capability = default;
        if (TryAsk(V4l2Request.QueryCapabilities, ref capability) is not 0 and int error)
        {
            file.Dispose();
            throw error == DeviceFile.Gone
                ? Failure("be opened", error)
                : new InputException($"{path} is not a V4L2 device. 'edgedenoise doctor' lists the cameras.");
        }

        (Driver, Card) = (DeviceFile.Text(capability.Driver), DeviceFile.Text(capability.Card));
        _abilities = capability.NodeAbilities;
        BufferType = _abilities.HasFlag(V4l2Abilities.Capture) ? V4l2BufferType.Capture : V4l2BufferType.MultiPlanarCapture;
    }

    public string Path { get; }

    public IDeviceFile File { get; }

    public string Driver { get; }

    public string Card { get; }

    public V4l2BufferType BufferType { get; }

    public bool IsMultiPlanar => BufferType == V4l2BufferType.MultiPlanarCapture;

    /// <summary>The CSI-2 receiver of a Pi up to the 4, or of a Pi 5. It gives nothing until libcamera sets it up.</summary>
    public bool IsPiReceiver => Driver.Contains("unicam", StringComparison.Ordinal) || Driver == "rp1-cfe";

    /// <summary>False for metadata and output nodes, codecs, and the capture side of a Pi's image processor.</summary>
    public bool IsCamera =>
        (_abilities & (V4l2Abilities.Capture | V4l2Abilities.MultiPlanarCapture)) != 0 &&
        (_abilities & V4l2Abilities.MemoryToMemory) == 0 &&
        _abilities.HasFlag(V4l2Abilities.Streaming) &&
        Driver is not ("bcm2835-isp" or "pispbe");

    public static V4l2Device Open(string path) => new(path, DeviceFile.Open(path, group: "video"));

    /// <exception cref="FailureException">The path is no device that takes frames.</exception>
    public static void RequireOutput(string path)
    {
        using var device = FileStatus.Of(path) is null ? null : Open(path);
        if (device?._abilities.HasFlag(V4l2Abilities.Output) != true)
        {
            throw new OutputException($"{path} is no v4l2loopback device, or another program is writing to it. To make one: "
                + "sudo apt install v4l2loopback-dkms && sudo modprobe v4l2loopback video_nr=40");
        }
    }

    /// <summary>The four-character codes of the formats on offer.</summary>
    public List<uint> Formats()
    {
        List<uint> codes = [];
        var entry = new V4l2FormatEntry { Type = BufferType };
        for (; TryAsk(V4l2Request.ListFormats, ref entry) == 0; entry.Index++)
        {
            codes.Add(entry.FourCc);
        }

        return codes;
    }

    /// <summary>A format's sizes in words, each with its fastest rate. Empty where the driver lists none.</summary>
    public string Sizes(uint fourCc)
    {
        List<string> sizes = [];
        for (var entry = new V4l2SizeEntry { FourCc = fourCc }; TryAsk(V4l2Request.ListSizes, ref entry) == 0; entry.Index++)
        {
            if (entry.Kind != V4l2SizeEntry.Discrete)
            {
                return $"up to {Describe(entry.MaxWidth, entry.MaxHeight)}";
            }

            sizes.Add(Describe(entry.Width, entry.Height));
        }

        return string.Join(", ", sizes);

        string Describe(uint width, uint height) =>
            $"{width}x{height}" + (FastestRate(fourCc, (int)width, (int)height) is { } rate ? $" at {rate:0.##} fps" : "");
    }

    /// <summary>The most frames a second in a mode. Null where the driver has no such mode, or does not say.</summary>
    public double? FastestRate(uint fourCc, int width, int height)
    {
        double? fastest = null;
        var entry = new V4l2IntervalEntry { FourCc = fourCc, Width = (uint)width, Height = (uint)height };
        for (; TryAsk(V4l2Request.ListIntervals, ref entry) == 0 && entry.Seconds > 0; entry.Index++)
        {
            fastest = Math.Max(fastest ?? 0, (double)entry.Frames / entry.Seconds);
        }

        return fastest;
    }

    /// <summary>Returns 0 or the error number.</summary>
    public int TryAsk<T>(V4l2Request request, ref T argument)
        where T : unmanaged
    {
        fixed (T* address = &argument)
        {
            return File.Control((uint)request, address);
        }
    }

    /// <summary>Throws on an error, saying that the device failed to do <paramref name="purpose"/>.</summary>
    public void Ask<T>(V4l2Request request, ref T argument, string purpose)
        where T : unmanaged
    {
        if (TryAsk(request, ref argument) is not 0 and int error)
        {
            throw Failure(purpose, error);
        }
    }

    public InputException Failure(string purpose, int error) => new(error switch
    {
        DeviceFile.Gone => $"{Path} was unplugged. Check its cable and its power.",
        DeviceFile.Busy => $"{Path} is in use. Stop the program that has it; 'sudo fuser -v {Path}' names it.",
        _ => $"{Path} failed to {purpose}: {Posix.Describe(error)}. 'dmesg' may say why.",
    });

    /// <summary>Closing the node also stops the stream and frees its buffers.</summary>
    public void Dispose() => File.Dispose();
}
