using System.Globalization;
using System.Text.Json;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffprobe finds in a video file. It goes with the frames, so that an encoder can carry the rest across.</summary>
/// <param name="Descriptor">The file, for as long as its source is open.</param>
/// <param name="SoundCodecs">The codec of each sound track.</param>
/// <param name="OtherStreams">The kinds of stream that are never carried across, such as subtitles.</param>
/// <param name="DisplayMatrix">The nine numbers by which a player turns or mirrors the picture, or null.</param>
internal sealed record MediaFile(
    string Name, int Descriptor, long? FrameCount, string[] SoundCodecs, string[] OtherStreams, int[]? DisplayMatrix)
{
    public Extra[] Extras =>
    [
        .. SoundCodecs.Length > 0 ? [new("the sound", "mp4", "mkv")] : (Extra[])[],
        .. OtherStreams.Select(kind => new Extra(kind == "video" ? "the further video tracks" : $"the {kind} tracks")),
    ];

    /// <summary>Null, with the reason, unless ffmpeg finds video in the file.</summary>
    /// <param name="isGuess">Whether nothing else says that this is video, so that ffprobe has to be sure.</param>
    public static MediaFile? Probe(InputStream input, bool isGuess, out string reason)
    {
        const int SureScore = 50;
        const string Entries = "stream=codec_type,codec_name,nb_frames:stream_disposition=attached_pic"
            + ":stream_side_data=displaymatrix:format=probe_score,format_name";
        string[] arguments = ["-v", "level+error", "-of", "json", "-show_entries", Entries, .. Ffmpeg.Input(input.Descriptor)];
        var (output, failure) = Ffmpeg.Ask("ffprobe", arguments, input.Name);
        reason = failure ?? "it holds no video.";
        if (failure is not null)
        {
            return null;
        }

        using var json = JsonDocument.Parse(output);
        var format = json.RootElement.GetProperty("format");
        var streams = json.RootElement.GetProperty("streams").EnumerateArray().ToLookup(Kind);

        // A playlist would lead ffmpeg to other files, and a still would lose its depth and its metadata.
        string container = Text(format, "format_name") ?? "";
        bool isDoubtful = format.GetProperty("probe_score").GetInt32() < SureScore
            || container is "concat" or "hls" or "dash" or "tty" || container.EndsWith("_pipe", StringComparison.Ordinal);
        if (!streams["video"].Any() || (isGuess && isDoubtful))
        {
            return null;
        }

        var video = streams["video"].First();
        return new(
            input.Name,
            input.Descriptor,
            long.TryParse(Text(video, "nb_frames"), CultureInfo.InvariantCulture, out long frames) && frames > 0 ? frames : null,
            [.. streams["audio"].Select(stream => Text(stream, "codec_name") ?? "")],
            [.. streams.Where(kind => kind.Key != "audio" && kind.Count() > (kind.Key == "video" ? 1 : 0))
                .Select(kind => kind.Key)],
            DisplayMatrixOf(video));
    }

    private static string Kind(JsonElement stream) =>
        stream.TryGetProperty("disposition", out var flags) && Text(flags, "attached_pic") == "1"
            ? "cover picture"
            : Text(stream, "codec_type") ?? "data";

    private static string? Text(JsonElement element, string name) =>
        element.TryGetProperty(name, out var value) ? value.ToString() : null;

    // Three lines such as "00000000:  0  65536  0".
    private static int[]? DisplayMatrixOf(JsonElement video) => !video.TryGetProperty("side_data_list", out var list)
        ? null
        : list.EnumerateArray().Select(entry => Text(entry, "displaymatrix")).OfType<string>()
            .Select(text => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(word => word[^1] != ':'))
            .Select(words => words.Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray())
            .FirstOrDefault(numbers => numbers.Length == 9);
}
