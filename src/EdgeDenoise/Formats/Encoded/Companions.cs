namespace EdgeDenoise.Formats.Encoded;

/// <summary>ffmpeg's arguments for taking a video file's sound, chapters and tags along with its filtered frames.</summary>
internal static class Companions
{
    private static readonly string[] SoundThatMp4Holds = ["aac", "mp3", "ac3", "eac3", "alac", "opus"];

    private static readonly string[] SoundThatMatroskaHolds =
    [
        .. SoundThatMp4Holds, "aac_latm", "adpcm_ima_wav", "adpcm_ms", "amr_nb", "dts", "flac", "mlp", "mp1", "mp2", "pcm_alaw",
        "pcm_f32le", "pcm_f64le", "pcm_mulaw", "pcm_s16be", "pcm_s16le", "pcm_s24be", "pcm_s24le", "pcm_s32be", "pcm_s32le",
        "pcm_u8", "truehd", "tta", "vorbis", "wavpack", "wmav1", "wmav2",
    ];

    // These describe the old container.
    private static readonly string[] Brands = ["major_brand", "minor_version", "compatible_brands"];

    private static readonly string[] TagsThatMp4Names =
    [
        .. Brands, "album", "album_artist", "artist", "comment", "composer", "copyright", "creation_time", "date", "description",
        "encoder", "genre", "location", "location-eng", "title",
    ];

    /// <summary>What sound has to be coded as to go into MP4 or Matroska. Null if it goes in as it is.</summary>
    public static string? Recoding(string soundCodec, bool toMp4) =>
        (toMp4 ? SoundThatMp4Holds : SoundThatMatroskaHolds).Contains(soundCodec) ? null : toMp4 ? "aac" : "flac";

    /// <summary>The frames and the file as two inputs, and what the output takes from each.</summary>
    /// <param name="start">The first frame's time, as the decoder gave it.</param>
    /// <param name="seconds">How long the frames last, if they end before the file does.</param>
    public static string[] Inputs(MediaFile media, bool toMp4, TimeSpan start, double? seconds)
    {
        double offset = media.SoundCodecs is [] ? 0 : (start + media.SoundLead).TotalSeconds;
        return
        [
            "-itsoffset", $"{offset:0.######}", .. TimedFrames.Input,
            .. seconds is null ? (string[])[] : ["-t", $"{Math.Max(offset + seconds.Value, 0):0.######}"],
            .. Ffmpeg.Input(media.Descriptor),
            "-map", "0:v", .. media.SoundIndexes.SelectMany(index => (string[])["-map", $"1:{index}"]),
            "-output_ts_offset", $"{Math.Max(-offset, 0):0.######}",
            .. media.SoundCodecs.SelectMany((codec, track) => Sound(codec, track, toMp4)),
            .. Tags(media, toMp4),
        ];
    }

    // AAC from an MPEG stream has a header on each packet, which ffmpeg does not strip by itself for a fragmented MP4.
    // MP3 below 16 kHz, as small cameras record it, is an extension that ffmpeg has to be allowed.
    private static string[] Sound(string codec, int track, bool toMp4) =>
    [
        $"-c:a:{track}", Recoding(codec, toMp4) ?? "copy",
        .. toMp4 && codec == "aac" ? [$"-bsf:a:{track}", "aac_adtstoasc"] : (string[])[],
        .. toMp4 && codec == "mp3" ? ["-strict", "unofficial"] : (string[])[],
    ];

    // A phone's own tags, such as its place, need QuickTime's list of keys. Fewer players read that, so it is not always used.
    private static string[] Tags(MediaFile media, bool toMp4) =>
    [
        "-map_metadata", "1",
        .. Brands.SelectMany(name => (string[])["-metadata", $"{name}="]),
        .. media.VideoTags.SelectMany(tag => (string[])["-metadata:s:v", tag]),
        .. toMp4 && media.TagNames.Except(TagsThatMp4Names, StringComparer.OrdinalIgnoreCase).Any()
            ? ["-movflags", "+use_metadata_tags"]
            : (string[])[],
    ];
}
