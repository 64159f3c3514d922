using System.Globalization;
using System.Text.Json;

namespace EdgeDenoise.Tests;

/// <summary>Makes and examines compressed video with the real ffmpeg and ffprobe. Without them a test is skipped.</summary>
internal static class Ffprobe
{
    /// <summary>Runs ffmpeg with these words, and then the paths. Returns the last path.</summary>
    public static string Make(string words, params string[] paths)
    {
        Cli.RunTool(Tools.Require("ffmpeg"), ["-v", "error", "-y", .. words.Split(' '), .. paths]).Succeeded();
        return paths[^1];
    }

    public static JsonElement[] Streams(string path) =>
        [.. Ask(path, "-count_frames", "-show_streams").GetProperty("streams").EnumerateArray()];

    public static JsonElement Video(string path) => Streams(path)[0];

    public static int Frames(string path) => int.Parse(Video(path).Of("nb_read_frames"), CultureInfo.InvariantCulture);

    /// <summary>Some values with spaces between, and a dash for one that is missing.</summary>
    public static string Of(this JsonElement stream, params string[] keys) =>
        string.Join(' ', keys.Select(key => stream.TryGetProperty(key, out var value) ? value.ToString() : "-"));

    /// <summary>When each frame is shown, to the millisecond.</summary>
    public static double[] Times(string path, string stream = "v") =>
    [
        .. Ask(path, "-select_streams", stream, "-show_entries", "packet=pts_time").GetProperty("packets").EnumerateArray()
            .Select(packet => Math.Round(double.Parse(packet.Of("pts_time"), CultureInfo.InvariantCulture), 3)).Order(),
    ];

    /// <summary>Every frame after some filters, as a player would turn it. The file must decode without an error.</summary>
    public static byte[] Decode(string path, string filters)
    {
        string[] arguments = ["-v", "error", "-i", $"file:{path}", "-vf", filters, "-vsync", "0", "-f", "rawvideo", "-"];
        var result = Cli.RunTool(Tools.Require("ffmpeg"), arguments).Succeeded();
        Assert.DoesNotMatch("(?i)error|corrupt|partial", result.Error);
        return result.Output;
    }

    private static JsonElement Ask(string path, params string[] question) => JsonElement.Parse(
        Cli.RunTool(Tools.Require("ffprobe"), ["-v", "error", "-of", "json", .. question, $"file:{path}"]).Succeeded().Output);
}
