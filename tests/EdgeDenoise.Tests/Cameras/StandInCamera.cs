using Denoise.FixedPoint;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Cameras;

/// <summary>Puts rpicam_stand_in.py on the PATH of the programs that it starts.</summary>
internal sealed class StandInCamera
{
    private readonly Scratch _scratch;

    /// <param name="modes">The sensor's modes, if not those of the HQ camera.</param>
    public StandInCamera(Scratch scratch, string model = "pi4", string? modes = null, string prefix = "rpicam")
    {
        Tools.Require("python3");
        _scratch = scratch;
        string standIn = Path.Combine(TestData.RepositoryRoot, "tests/EdgeDenoise.Tests/Cameras/rpicam_stand_in.py");
        File.CreateSymbolicLink(scratch[$"{prefix}-vid"], standIn);
        File.CreateSymbolicLink(scratch[$"{prefix}-raw"], standIn);
        Variables["PATH"] = $"{scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        (Variables["CAMERA_FOLDER"], Variables["CAMERA_MODEL"]) = (scratch.Folder, model);
        if (modes is not null)
        {
            Variables["CAMERA_MODES"] = modes;
        }
    }

    public Dictionary<string, string> Variables { get; } = [];

    public string Arguments => string.Join('|', File.ReadAllLines(_scratch["arguments"]));

    /// <summary>The seconds that the sensor was really exposed for.</summary>
    public string Exposure => File.ReadAllText(_scratch["exposure"]);

    public long FramesSent => File.Exists(_scratch["sent"]) ? new FileInfo(_scratch["sent"]).Length : 0;

    /// <summary>Whether the sensor has filled a buffer while that was being written out.</summary>
    public bool HasTorn => File.Exists(_scratch["torn"]);

    public bool IsRunning => Cli.IsRunning(File.ReadAllText(_scratch["pid"]));

    /// <summary>Makes every frame this one, which is returned without its padding.</summary>
    public byte[] Show(FrameLayout layout)
    {
        byte[] frame = NoiseFrame(layout);
        _scratch.Write("frame", Padded(layout, frame));
        return frame;
    }

    public StandInCamera Ending(int frames, string ending = "exit")
    {
        (Variables["CAMERA_FRAMES"], Variables["CAMERA_ENDING"]) = ($"{frames}", ending);
        return this;
    }

    // A test runner that was started in the background would hand down an ignored SIGINT.
    public RunningProgram Start(string output, params string[] arguments) => new(
        "/usr/bin/env",
        ["--default-signal=INT", Cli.Program, "denoise", "rpicam:0", output == "-" ? output : _scratch[output], .. arguments],
        Variables);

    public RunResult Run(string output, params string[] arguments)
    {
        using var program = Start(output, arguments);
        return program.Finish();
    }
}
