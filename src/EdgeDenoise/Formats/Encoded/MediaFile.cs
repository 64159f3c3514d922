using System.Globalization;
using System.Text.Json;
using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffprobe finds in a video file. It goes with the frames, so that an encoder can carry the rest across.</summary>
/// <param name="Descriptor">The file, for as long as its source is open.</param>
/// <param name="SoundCodecs">The codec of each sound track that ffmpeg can read.</param>
/// <param name="OtherStreams">The kinds of stream that are never carried across, such as subtitles.</param>
/// <param name="DisplayMatrix">The nine numbers by which a player turns or mirrors the picture, or null.</param>
internal sealed record MediaFile(
    string Name, int Descriptor, long? FrameCount, string[] SoundCodecs, string[] OtherStreams, int[]? DisplayMatrix)
{
    /// <summary>
    /// What to add to a frame's time to put it on the sound's clock. In an MPEG stream ffmpeg counts from the start of the tracks
    /// that it reads, and the decoder reads only the video, and the encoder only the sound.
    /// </summary>
    public TimeSpan SoundLead { get; private init; }

    /// <summary>Whether the decoder has come to the file's end, even an early one, so that no sound lies far beyond.</summary>
    public bool IsExhausted { get; set; }

    /// <summary>Whether <see cref="FrameCount"/> counts ticks of the clock, as AVI's does: a dropped frame has one too.</summary>
    public bool CountsTicks { get; private init; }

    /// <summary>ffmpeg's numbers for the tracks of <see cref="SoundCodecs"/>.</summary>
    public string[] SoundIndexes { get; private init; } = [];

    public string VideoCodec { get; private init; } = "";

    public string? VideoProfile { get; private init; }

    /// <summary>What is never carried across besides whole tracks, as phrases.</summary>
    public string[] Annexes { get; private init; } = [];

    /// <summary>The names of the file's own tags.</summary>
    public string[] TagNames { get; private init; } = [];

    /// <summary>The video track's title and language, each as NAME=VALUE.</summary>
    public string[] VideoTags { get; private init; } = [];

    public Extra[] Extras =>
    [
        .. SoundCodecs.Length > 0 ? [new("the sound", "mp4", "mkv")] : (Extra[])[],
        .. OtherStreams.Select(kind => new Extra(kind == "video" ? "the further video tracks" : $"the {kind} tracks")),
        .. Annexes.Select(what => new Extra(what)),
    ];

    /// <summary>Null, with the reason, unless ffmpeg finds video in the file.</summary>
    /// <param name="isGuess">Whether nothing else says that this is video, so that ffprobe has to be sure.</param>
    public static MediaFile? Probe(InputStream input, bool isGuess, out string reason)
    {
        const int SureScore = 50;
        const string Entries = "stream=index,codec_type,codec_name,codec_tag_string,profile,sample_rate,nb_frames,start_time"
            + ":stream_tags=title,language,alpha_mode:stream_disposition=attached_pic"
            + ":stream_side_data=side_data_type,type,displaymatrix:format=probe_score,format_name:format_tags";
        string[] arguments = ["-v", "level+error", "-of", "json", "-show_entries", Entries, .. Ffmpeg.Input(input.Descriptor)];
        var (output, failure) = Ffmpeg.Ask("ffprobe", arguments, input.Name);
        reason = failure ?? "it holds no video.";
        if (failure is not null)
        {
            return null;
        }

        using var json = JsonDocument.Parse(output);
        var format = json.RootElement.GetProperty("format");
        var streams = json.RootElement.GetProperty("streams").EnumerateArray()
            .Where(stream => !HoldsChapters(stream)).ToLookup(Kind);

        // A playlist would lead ffmpeg to other files, and a still would lose its depth and its metadata.
        string container = Text(format, "format_name") ?? "";
        bool isDoubtful = format.GetProperty("probe_score").GetInt32() < SureScore
            || container is "concat" or "hls" or "dash" or "tty" || container.EndsWith("_pipe", StringComparison.Ordinal);
        if (!streams["video"].Any() || (isGuess && isDoubtful))
        {
            return null;
        }

        var video = streams["video"].First();
        double? lead = container is "mpegts" or "mpeg" ? StartOf(video) - streams["audio"].Min(StartOf) : null;
        return new(
            input.Name,
            input.Descriptor,
            FrameCountOf(video),
            [.. streams["audio"].Select(stream => Text(stream, "codec_name") ?? "")],
            [.. streams.Where(kind => kind.Key != "audio" && kind.Count() > (kind.Key == "video" ? 1 : 0))
                .Select(kind => kind.Key)],
            DisplayMatrixOf(video))
        {
            SoundLead = TimeSpan.FromSeconds(lead ?? 0),
            SoundIndexes = [.. streams["audio"].Select(stream => Text(stream, "index")!)],
            CountsTicks = container == "avi",
            VideoCodec = Text(video, "codec_name") ?? "",
            VideoProfile = Text(video, "profile"),
            Annexes =
                [.. AnnexesOf(video), .. container.StartsWith("mov,", StringComparison.Ordinal) ? Mp4Annexes.Of(input) : []],
            TagNames = [.. Tags(format).Select(tag => tag.Name)],
            VideoTags = [.. Tags(video).Where(tag => !IsAlphaMark(tag)).Select(tag => $"{tag.Name}={tag.Value}")],
        };
    }

    // An AVI that ffmpeg wrote to a pipe, or never finished, has 2^30 in place of a count.
    private static long? FrameCountOf(JsonElement video) =>
        long.TryParse(Text(video, "nb_frames"), CultureInfo.InvariantCulture, out long frames) && frames is > 0 and < 1 << 30
            ? frames
            : null;

    private static IEnumerable<string> AnnexesOf(JsonElement video) =>
    [
        .. Tags(video).Where(tag => IsAlphaMark(tag) && $"{tag.Value}" == "1").Select(_ => "the alpha channel"),

        // A stereo tag may only say that the video is flat.
        .. SideData(video).Where(entry => Text(entry, "type") != "2D").Select(entry => Text(entry, "side_data_type"))
            .Except([null, "Display Matrix", "CPB properties"]).Select(kind => $"the '{kind}' tag"),
    ];

    // VP8 and VP9 keep alpha beside the picture, where ffmpeg's own decoders do not look.
    private static bool IsAlphaMark(JsonProperty tag) => tag.Name.Equals("alpha_mode", StringComparison.OrdinalIgnoreCase);

    private static JsonElement[] SideData(JsonElement video) =>
        video.TryGetProperty("side_data_list", out var list) ? [.. list.EnumerateArray()] : [];

    // MP4 lists its chapters' titles as a track. They are carried across as chapters.
    private static bool HoldsChapters(JsonElement stream) =>
        (Text(stream, "codec_name"), Text(stream, "codec_tag_string")) is ("bin_data", "text");

    private static double? StartOf(JsonElement stream) =>
        double.TryParse(Text(stream, "start_time"), CultureInfo.InvariantCulture, out double seconds) ? seconds : null;

    private static JsonProperty[] Tags(JsonElement owner) =>
        owner.TryGetProperty("tags", out var tags) ? [.. tags.EnumerateObject()] : [];

    private static string Kind(JsonElement stream) =>
        stream.TryGetProperty("disposition", out var flags) && Text(flags, "attached_pic") == "1"
            ? "cover picture"
            : IsUnreadableSound(stream) ? "empty or unreadable sound" : Text(stream, "codec_type") ?? "data";

    // A camera may announce sound and send none, and a phone may add a track in a codec of its own. Both stop the encoder.
    private static bool IsUnreadableSound(JsonElement stream) =>
        Text(stream, "codec_type") == "audio" && (Text(stream, "codec_name") is null || Text(stream, "sample_rate") == "0");

    private static string? Text(JsonElement element, string name) =>
        element.TryGetProperty(name, out var value) ? value.ToString() : null;

    // Three lines such as "00000000:  0  65536  0".
    private static int[]? DisplayMatrixOf(JsonElement video) =>
        SideData(video).Select(entry => Text(entry, "displaymatrix")).OfType<string>()
            .Select(text => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(word => word[^1] != ':'))
            .Select(words => words.Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray())
            .FirstOrDefault(numbers => numbers.Length == 9);
}
