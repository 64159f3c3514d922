using Denoise.FixedPoint;
using EdgeDenoise.Files;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What ffmpeg goes on to lose of the frames and the sound that it is given.</summary>
internal static class EncodedLosses
{
    private static readonly string[] LosslessCodecs =
        ["rawvideo", "ffv1", "huffyuv", "ffvhuff", "utvideo", "magicyuv", "lagarith", "png", "qtrle"];

    /// <summary>Warns of each loss.</summary>
    /// <exception cref="UsageException">There is one, and the output is to replace the input.</exception>
    public static void Announce(string type, OutputRequest output)
    {
        (string What, string Consequence)[] losses = [.. Of(type, output)];
        bool inPlace = FileStatus.Of(output.Path)?.IsSameFileAs(output.Info.File) == true;
        InPlaceSink.RefuseLosses(output.Path, inPlace ? [.. losses.Select(loss => loss.What)] : []);
        foreach (var (what, consequence) in losses)
        {
            Messages.WarnOnce($"{type.ToUpperInvariant()} cannot keep {what}, so {consequence}.");
        }
    }

    private static IEnumerable<(string What, string Consequence)> Of(string type, OutputRequest output)
    {
        const string LeftOut = "that is left out. Write .y4m to keep it";
        var (layout, info, media) = (output.Layout, output.Info, output.Info.FormatTags as MediaFile);
        if (layout.Format.BitDepth > 8)
        {
            yield return ($"the depth beyond 8 bits of these {layout.Format.BitDepth}", LeftOut);
        }

        if (layout.Format.HasAlpha)
        {
            yield return ("the alpha channel", LeftOut);
        }

        // A camera's user has asked for video that plays, and JPEG's colour is rarely any finer.
        if (!info.IsLive && !info.WasYuv && layout.Format.Model != ColorModel.Gray
            && !layout.Format.Name.StartsWith("yuv420", StringComparison.Ordinal) && layout.Format.Name is not ("nv12" or "nv21"))
        {
            yield return ("the colour's full resolution", "it becomes 4:2:0");
        }

        // Nothing but lossless coding puts 8-bit 4:2:0 into this profile.
        if (LosslessCodecs.Contains(media?.VideoCodec)
            || (media?.VideoProfile is "High 4:4:4 Predictive" or "High 4:4:4 Intra" && layout.Format == PixelFormat.Yuv420))
        {
            yield return ($"the exact values of lossless video ({media!.VideoCodec})", "they are approximated");
        }

        foreach (string codec in type is "mp4" or "mkv" ? media?.SoundCodecs ?? [] : [])
        {
            if (Companions.Recoding(codec, type == "mp4") is { } other)
            {
                string advice = type == "mp4" ? ". Write .mkv to keep it" : "";
                yield return ($"the {codec} sound as it is", $"that is coded again as {other.ToUpperInvariant()}{advice}");
            }
        }
    }
}
