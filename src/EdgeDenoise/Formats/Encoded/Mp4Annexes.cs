using System.Text;
using EdgeDenoise.Files;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>What an MP4 file holds beside its tracks and its index, which ffmpeg passes over without a word.</summary>
internal static class Mp4Annexes
{
    private static readonly string[] OrdinaryBoxes =
        ["ftyp", "moov", "mdat", "moof", "mfra", "free", "skip", "wide", "sidx", "ssix", "styp", "prft", "pdin"];

    /// <summary>A phrase for it, if there is any.</summary>
    public static string[] Of(InputStream input)
    {
        using var file = new SafeFileHandle(input.Descriptor, ownsHandle: false);
        Span<byte> head = stackalloc byte[16];
        for (long at = 0, size; RandomAccess.Read(file, head, at) == head.Length && head.ContainsAnyExcept((byte)0); at += size)
        {
            if (!OrdinaryBoxes.Contains(Encoding.Latin1.GetString(head[4..8])))
            {
                return ["the XMP or the camera maker's data beside the tracks"];
            }

            size = Mp4BoxSize.Of(head) ?? 0;
            if (size < 8 || size > input.File?.Length)
            {
                break;
            }
        }

        return [];
    }
}
