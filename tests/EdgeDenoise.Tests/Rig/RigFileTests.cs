using System.Net;
using System.Text;
using EdgeDenoise.Frames;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Tests.Rig;

public sealed class RigFileTests : IDisposable
{
    private const string Start = "{ \"version\": 1,\n\"source\": { \"input\": \"rpicam:0\" },\n";

    private const string Everything = """
        { // Caméra du toit
          "version": 1,
          "source": { "input": "rpicam:1", "size": "2028x1520", "fps": 5E-01, "raw": true, "shutter": "2s", "gain": 8,
                      "arguments": ["--hflip"], "timeoutSeconds": 30 },
          "filters": "median,wiener:sigma=4", /* two */ "threads": 3,
          "sinks": {
            "record": { "folder": "vidéo/", "budgetMB": 5000, "segmentSeconds": 90 },
            "snapshots": { "folder": "/srv/stills", "budgetMB": 7, "type": "tiff" },
            "preview": { "listen": "[::1]:9000", "token": "0123456789abcdef" },
          },
          "pins": { "trigger": 17, "bypass": null, "led": 0, "alarm": 23,
                    "alarmDensity": 0.1, "debounceMs": 5, "chip": "pinctrl-rp1" }
        }
        """;

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    public void Every_key_is_read_however_the_file_was_saved(string encodingName, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Everything.ReplaceLineEndings(lineEnd))];

        var rig = RigFile.Load(_scratch.Write("rig.json", bytes));

        Assert.Equal(("rpicam:1", "median,wiener:sigma=4", 3), (rig.Input, rig.Filter!.ToString(), rig.Threads));
        Assert.Equal(
            ((2028, 1520), new Ratio(1, 2), true, 8), (rig.Source.Size, rig.Source.FrameRate, rig.Source.Raw, rig.Source.Gain));
        Assert.Equal((TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30)), (rig.Source.Shutter, rig.Source.Timeout));
        Assert.Equal(["--hflip"], rig.Source.CameraArguments);
        Assert.Equal(new(_scratch["vidéo"], 5_000_000_000, TimeSpan.FromSeconds(90)), rig.Record);
        Assert.Equal(new("/srv/stills", 7_000_000, "tiff"), rig.Snapshots);
        Assert.Equal((new IPEndPoint(IPAddress.IPv6Loopback, 9000), true), (rig.Preview!.EndPoint, rig.Preview.HasToken));
        Assert.Equal(new("pinctrl-rp1", 17, null, 0, 23, 0.1, TimeSpan.FromMilliseconds(5)), rig.Pins);
    }

    [Fact]
    public void The_sample_is_valid_with_its_pins_off_and_with_them_on()
    {
        string sample = Path.Combine(TestData.RepositoryRoot, "hw", "rig.json");
        string wired = File.ReadAllText(sample).Replace("// \"", "\"", StringComparison.Ordinal);

        Assert.Null(RigFile.Load(sample).Pins);
        Assert.Equal(
            new(null, 17, 27, 22, 23, 0.02, TimeSpan.FromMilliseconds(30)), RigFile.Load(_scratch.Write("rig.json", wired)).Pins);
    }

    [Theory]
    [InlineData(Start + "\"filter\": \"median\" }", "line 3, filter: Unknown key. The keys here are version, source, filters")]
    [InlineData(Start + "\"filters\": \"medain\" }", "line 3, filters: Unknown filter 'medain'")]
    [InlineData(Start + "\"filters\": [\"median\"] }", "line 3, filters: Expected some text, not a list")]
    [InlineData(Start + "\"threads\": 1,\n\"threads\": 2 }", "line 4, threads: This key is already on line 3")]
    [InlineData(Start + "\"threads\": 1.5 }", "line 3, threads: Expected a whole number from 1 to 64, not 1.5")]
    [InlineData(Start + "\"threads\": 1e999 }", "line 3, threads: Expected a whole number")]
    [InlineData(Start + "\"threads\": 1\n\"filters\": \"copy\" }", "line 4, after threads: This is not valid JSON")]
    [InlineData(
        Start + "\"pins\": {\n\"led\": \"22\" } }", "line 4, pins.led: Expected a whole number from 0 to 511, not the text")]
    [InlineData(Start + "\"pins\": { \"led\": 4,\n\"alarm\": 4 } }", "line 4, pins.alarm: GPIO 4 is already the led pin")]
    [InlineData(Start + "\"pins\": { \"trigger\": 4 } }", "line 3, pins.trigger: A trigger needs a folder")]
    [InlineData(Start + "\"pins\": { \"alarmDensity\": 2 } }", "line 3, pins.alarmDensity: Expected a number from 0.0001 to 1")]
    [InlineData(
        Start + "\"sinks\": {\n\"record\": { \"folder\": \"v\" } } }", "line 4, sinks.record: The key budgetMB is missing")]
    [InlineData(Start + "\"sinks\": { \"record\": { \"folder\": \"~/v\" } } }", "sinks.record.folder: Only a shell knows ~")]
    [InlineData(
        Start + "\"sinks\": { \"record\": { \"folder\": \"a\\u0000\" } } }", "sinks.record.folder: The text has a character")]
    [InlineData(
        Start + "\"sinks\": { \"record\": { \"folder\": \"a\\ud800\" } } }", "sinks.record.folder: The text has a character")]
    [InlineData(
        Start + "\"sinks\": { \"preview\": { \"listen\": \"http\" } } }", "sinks.preview.listen: 'http' is not [ADDRESS:]PORT")]
    [InlineData(
        Start + "\"sinks\": { \"preview\": { \"token\": \"abc\" } } }", "sinks.preview.token: A preview token is at least 16")]
    [InlineData(Start + "}\n}", "line 4")]
    [InlineData("{ \"version\": 2, \"new\": 1 }", "line 1, version: This program reads version 1")]
    [InlineData("{ }", "line 1: The key version is missing")]
    [InlineData("[]", "line 1: Expected keys in { }, not a list")]
    [InlineData("// nothing", "not valid JSON")]
    [InlineData(" \n", "is empty")]
    [InlineData("{\0\"\0", "Save it as UTF-8")]
    [InlineData(
        "{ \"version\": 1, \"source\": { \"input\": \"/dev/video0\",\n\"gain\": 2 } }",
        "line 2, source.gain: This key is for a Pi")]
    [InlineData(
        "{ \"version\": 1, \"source\": { \"input\": \"-\",\n\"size\": \"big\" } }", "line 2, source.size: 'big' is not a size")]
    [InlineData(
        "{ \"version\": 1,\n\"source\": { \"input\": \"rpicam:front\" } }", "line 2, source: 'rpicam:front' names no camera")]
    public void A_mistake_is_reported_with_its_line_and_key(string text, string message)
    {
        var error = Assert.Throws<InputException>(() => RigFile.Load(_scratch.Write("rig.json", text)));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_files_are_read_or_refused_and_never_crash()
    {
        var random = new Random(1);
        for (int attempt = 0; attempt < 2000; attempt++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Everything);
            bytes[random.Next(bytes.Length)] = attempt % 2 == 0 ? (byte)random.Next(256) : bytes[random.Next(bytes.Length)];
            string path = _scratch.Write("rig.json", attempt % 10 == 0 ? bytes[..random.Next(bytes.Length)] : bytes);

            Assert.True(Record.Exception(() => RigFile.Load(path)) is null or InputException, File.ReadAllText(path));
        }
    }

    [Fact]
    public void Check_reads_the_file_and_starts_nothing()
    {
        Cli.Run("run", "--check", _scratch.Write("rig.json", Everything)).Succeeded();
        Cli.Run("run", "--check", _scratch.Write("bad.json", Start + "\"pin\": 1 }")).Failed(1, "bad.json, line 3, pin:");
        Cli.Run("run", _scratch["none.json"]).Failed(1, "There is no rig file");

        Assert.Equal(["bad.json", "rig.json"], _scratch.Names);
    }

    public void Dispose() => _scratch.Dispose();
}
