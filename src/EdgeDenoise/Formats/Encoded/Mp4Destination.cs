using System.Buffers.Binary;
using EdgeDenoise.Files;

namespace EdgeDenoise.Formats.Encoded;

/// <summary>An MP4 file that only ever ends after a whole fragment, and that has its input's rotation.</summary>
internal sealed class Mp4Destination(OutputFile file, string name, int[]? displayMatrix) : FileDestination(file, name, Arguments)
{
    /// <summary>
    /// Holding the header until the first fragment lets it carry the edit lists that keep sound and picture together.
    /// </summary>
    public const string Flags = "+frag_keyframe+empty_moov+delay_moov+default_base_moof";

    public static string[] Arguments => ["-f", "mp4", "-movflags", Flags, "-frag_duration", "500000"];

    public override void Receive(InputStream output)
    {
        var mp4 = new Mp4Fragments(output);
        if (!mp4.TryReadHeader())
        {
            return;
        }

        Rotate(Mp4Fragments.Find(mp4.Boxes, "moovtraktkhd"u8));
        File.Write(mp4.Boxes);
        while (mp4.TryReadFragment())
        {
            if (!mp4.TryCopyFragment(File))
            {
                return;
            }

            Keep();
        }

        if (File.HasFrames && !Mp4Fragments.Find(mp4.Boxes, "mfra"u8).IsEmpty)
        {
            File.Write(mp4.Boxes);
            Keep();
        }
    }

    // ffmpeg's option for this differs between versions, and in some works only when nothing is encoded.
    // A track header ends with the matrix, the width and the height.
    private void Rotate(Span<byte> trackHeader)
    {
        const int FromEnd = 44;
        for (int i = 0; i < displayMatrix?.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(trackHeader[^(FromEnd - (4 * i))..], displayMatrix[i]);
        }
    }
}
