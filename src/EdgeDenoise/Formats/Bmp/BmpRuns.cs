using EdgeDenoise.Files;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Formats.Bmp;

/// <summary>The run-length coding of bitmaps with 4 or 8 bits a pixel.</summary>
internal static class BmpRuns
{
    // After a count of 0 comes one of these, or the number of pixels that are spelt out.
    private const int EndOfRow = 0, EndOfPicture = 1, Jump = 2;

    /// <summary>A palette index for each pixel, in the order of the file's rows.</summary>
    /// <exception cref="InputException">The runs end before the picture does.</exception>
    public static byte[] Expand(SeekableFile file, long start, int width, int height, int bits)
    {
        byte[] runs = new byte[Math.Min(file.Length - start, Limits.HeldFrameBytes)], indices = new byte[width * height];
        file.Read(start, runs);
        int at = 0;
        for (long x = 0, y = 0; y < height && !(y == height - 1 && x >= width);)
        {
            int count = Next(), value = Next();
            bool speltOut = count == 0 && value > Jump;
            for (int i = 0, pair = value; i < (speltOut ? value : count); i++, x++)
            {
                pair = speltOut && (bits == 8 || i % 2 == 0) ? Next() : pair;
                if (x < width)
                {
                    indices[(y * width) + x] = (byte)(bits == 8 ? pair : i % 2 == 0 ? pair >> 4 : pair & 15);
                }
            }

            // Codes start on even bytes.
            at += at % 2;
            (x, y) = (count, value) switch
            {
                (0, EndOfRow) => (0, y + 1),
                (0, EndOfPicture) => (0, height),
                (0, Jump) => (x + Next(), y + Next()),
                _ => (x, y),
            };
        }

        return indices;

        int Next() => at < runs.Length ? runs[at++] : throw new InputException($"{file.Name} is cut off before its last row.");
    }
}
