using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EdgeDenoise.Cameras.Rpicam;
using EdgeDenoise.Cameras.V4l2;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Linux;
using EdgeDenoise.Rig.Pins;

namespace EdgeDenoise.Rig;

/// <summary>Describes the machine as a rig, and gives each problem with its fix. It changes nothing.</summary>
internal sealed class Doctor(TextWriter output)
{
    // A Pi starts to slow itself down here.
    private const double HotCelsius = 80;

    public int Problems { get; private set; }

    public void Examine()
    {
        ExamineBoard(Machine.Board, Machine.IsPi);
        ExamineCameras(
            [.. DeviceFile.Numbered(V4l2Device.PathPrefix).Select(number => V4l2Device.PathPrefix + number)], V4l2Device.Open);
        ExaminePins(GpioChip.All(), GpioChip.Library, Machine.IsPi);
        output.WriteLine(Problems == 0 ? "\nNo problems found." : $"\n{Problems} problem{(Problems == 1 ? "" : "s")} found.");
    }

    public void ExamineCameras(string[] paths, Func<string, V4l2Device> open)
    {
        output.WriteLine("\nCameras");
        List<string> receivers = [], others = [];
        foreach (string path in paths)
        {
            try
            {
                using var device = open(path);
                if (device.IsCamera && !device.IsPiReceiver)
                {
                    ExamineCamera(device);
                }
                else
                {
                    (device.IsPiReceiver ? receivers : others).Add(path);
                }
            }
            catch (InputException error)
            {
                Problem(error.Message);
            }
        }

        if (receivers.Count > 0)
        {
            Fact("rpicam:0", $"a ribbon-cable camera, behind {string.Join(' ', receivers)}");
            ExaminePiCameraProgram();
        }

        if (others.Count > 0)
        {
            Fact("not cameras", string.Join(' ', others));
        }

        if (others.Count == paths.Length)
        {
            Fact("none", "Plug in a USB camera, or check the ribbon cable with the power off. Files and pipes need none.");
        }
    }

    public void ExaminePins(GpioChip[] chips, string? library, bool isPi)
    {
        output.WriteLine("\nGPIO");
        foreach (var chip in chips)
        {
            if (chip.Problem is not null)
            {
                Problem(chip.Problem);
                continue;
            }

            Fact(chip.Path, $"{chip.Label}, {chip.Lines} lines{(chip.IsHeader ? " (the header)" : "")}");
        }

        if (chips.Length == 0)
        {
            Fact("none", "A rig needs no pins.");
            return;
        }

        Fact("library", library ?? "none");
        if (library is null && (isPi || chips.Any(chip => chip.IsHeader)))
        {
            Problem($"Pins need libgpiod. {GpioChip.InstallLibrary}");
        }
    }

    private static string? ReadOrNull(string path) => File.Exists(path) ? File.ReadAllText(path) : null;

    private static string VectorPath() =>
        !Vector128.IsHardwareAccelerated ? "none"
        : RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "NEON, 128 bits"
        : Vector512.IsHardwareAccelerated ? "AVX-512, 512 bits"
        : Vector256.IsHardwareAccelerated ? "AVX2, 256 bits"
        : "SSE, 128 bits";

    private void ExamineBoard(string? model, bool isPi)
    {
        output.WriteLine("Board");
        long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
        Fact("model", $"{model ?? "no name"}, {Environment.ProcessorCount} cores, {megabytes} MiB");
        if (ReadOrNull("/sys/fs/cgroup/cgroup.controllers")?.Contains("memory", StringComparison.Ordinal) == false && isPi)
        {
            Fact("memory limits", "off. For the service's MemoryMax, add cgroup_enable=memory to /boot/firmware/cmdline.txt.");
        }

        Fact("system", $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}");
        Fact("program", $"{Machine.Build}, run by {Environment.UserName}");
        Fact("vector path", VectorPath());
        if (!Vector128.IsHardwareAccelerated)
        {
            Problem("Filters run without vectors, many times slower. Unset any DOTNET_Enable... variable.");
        }

        Fact("ffmpeg", Programs.Find("ffmpeg") ?? $"none, so no H.264, RTSP or MJPEG cameras. {Ffmpeg.HowToInstall}");
        double? celsius = CpuTemperature.Read();
        Fact("temperature", celsius is null ? "no sensor" : $"{celsius:0} °C");
        if (celsius >= HotCelsius)
        {
            Problem("The processor is hot enough to slow down. Fit a heat sink or a fan.");
        }
    }

    private void ExamineCamera(V4l2Device device)
    {
        Fact(device.Path, $"{device.Card} ({device.Driver}{(device.IsMultiPlanar ? ", multi-planar" : "")})");
        var offered = device.Formats();
        uint[] usable = V4l2Formats.Usable(offered);
        var jpeg = offered.FindAll(V4l2Formats.IsJpeg);
        foreach (var sameSizes in usable.Concat(jpeg).GroupBy(device.Sizes, code => V4l2Formats.Find(code)?.Name ?? "mjpeg"))
        {
            Fact("", string.Join(' ', sameSizes.Distinct()) + (sameSizes.Key == "" ? "" : $": {sameSizes.Key}"));
        }

        if (usable.Length == 0 && jpeg.Count == 0)
        {
            Problem(V4l2Mode.NeedsDecoder(device.Path, offered));
        }
        else if (usable.Length == 0 && !Ffmpeg.IsInstalled)
        {
            Problem($"{device.Path} offers only MJPEG, which needs ffmpeg. {Ffmpeg.HowToInstall}");
        }
    }

    private void ExaminePiCameraProgram()
    {
        if (RpicamCommand.Find("vid") is { } program)
        {
            Fact("", $"'{program} --list-cameras' lists its modes");
            return;
        }

        Problem("It needs rpicam-vid. Install it: sudo apt install rpicam-apps");
    }

    private void Fact(string name, string value) => output.WriteLine($"  {name,-16}{value}");

    private void Problem(string causeAndFix)
    {
        Problems++;
        Fact("PROBLEM", causeAndFix.ReplaceLineEndings("\n" + new string(' ', 18)));
    }
}
