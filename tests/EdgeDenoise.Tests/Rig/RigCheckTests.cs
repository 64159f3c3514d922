using Denoise.FixedPoint;
using EdgeDenoise.Rig;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Tests.Rig;

public sealed class RigCheckTests : IDisposable
{
    private const string Map = """ "filters": "defects:map=hot.map" """;

    private readonly Scratch _scratch = new();

    public RigCheckTests() => _scratch.Write("hot.map", new DefectMap(640, 480, [(3, 4)]).ToString());

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(""" "source": { "input": "rpicam" } """, "Write rpicam:0")]
    [InlineData(""" "source": { "input": "lost.y4m" } """, "No such file")]
    [InlineData(""" "source": { "input": "-", "size": "8x8" } """, "both --size WxH and --format")]
    [InlineData(""" "source": { "input": "-", "timeoutSeconds": 3 } """, "is for a camera")]
    [InlineData(""" "source": { "input": "rpicam:0", "bits": 10 } """, "cannot have --bits 10")]
    [InlineData(""" "source": { "input": "/dev/video250", "format": "gray", "bits": 14 } """, "cannot have --bits 14")]
    [InlineData(""" "source": { "input": "rpicam:0", "stride": 320 } """, "cannot hold rows of 640")]
    [InlineData($$""" "source": { "input": "rpicam:0", "size": "1296x972" }, {{Map}} """, "640x480, and these are 1296x972")]
    [InlineData($$""" "source": { "input": "rpicam:0", "size": "2028x1520", "raw": true }, {{Map}} """, "these are 2028x1520")]
    [InlineData($$""" "source": { "input": "/dev/video250", "size": "320x240" }, {{Map}} """, "these are 320x240")]
    [InlineData(""" "source": { "input": "rpicam:0" }, "filters": "defects:map=other.map" """, "other.map")]
    [InlineData(
        """ "source": { "input": "rpicam:0", "size": "1920x1080" }, "sinks": { "record": { "folder": "v", "budgetMB": 2 } } """,
        "Raise budgetMB to 4")]
    [InlineData(
        """ "source": { "input": "rpicam:0" }, "sinks": { "record": { "folder": "hot.map/v", "budgetMB": 2 } } """, "is a file")]
    [InlineData(
        """ "source": { "input": "rpicam:0" }, "sinks": { "record": { "folder": "v", "budgetMB": 2, "bitrate": "2M" } } """,
        "needs \"codec\": \"h264\"")]
    [InlineData(
        """ "source": { "input": "rpicam:0", "raw": true }, "sinks": { "stream": [{ "output": "/dev/video250" }] } """,
        "cannot hold raw")]
    [InlineData(""" "source": { "input": "rpicam:0" }, "sinks": { "stream": { "output": "a.mp4" } } """, "goes to an rtsp://")]
    [InlineData(
        """ "source": { "input": "rtsp://me:a/b@camera.invalid/1" } """, "rtsp://me:***@camera.invalid/1 has no host, or")]
    public void What_run_would_refuse_is_caught(string settings, string message) =>
        Samples.AssertRefused<InputException>(() => RigCheck.Run(RigFile.Load(Write(settings)), "rig.json"), message);

    [Fact]
    public void A_map_is_found_beside_the_rig_file_first_and_then_in_the_working_folder()
    {
        string rig = Write($$""" "source": { "input": "rpicam:0", "fps": 30, "shutter": "2s" }, {{Map}} """);
        _scratch.Write("elsewhere/hot.map", new DefectMap(8, 8, [(3, 4)]).ToString());

        Assert.Contains("frame rate of 30 would cut the shutter of 2 s", Check().Succeeded().Error, StringComparison.Ordinal);
        File.Delete(_scratch["hot.map"]);
        Check().Failed(1, "frames of 8x8");

        RunResult Check() =>
            Cli.RunTool("/bin/sh", ["-c", "cd \"$1\" && \"$0\" run --check \"$2\"", Cli.Program, _scratch["elsewhere"], rig]);
    }

    private string Write(string settings) => _scratch.Write("rig.json", $$"""{ "version": 1, {{settings}} }""");
}
