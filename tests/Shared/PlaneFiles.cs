using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Denoise.Reference;

namespace EdgeDenoise.Testing;

/// <summary>Reads test pictures without the program's decoders: binary PGM and PPM, and plain 8 or 16-bit PNG.</summary>
internal static partial class PlaneFiles
{
    public static Plane ReadGray(string path) =>
        Read(path).Channels is [var gray] ? gray : throw new InvalidDataException($"{path} is not grey.");

    /// <summary>A grey or RGB picture. Alpha is dropped.</summary>
    public static ReferencePicture Read(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        return file is [0x89, (byte)'P', ..] ? ReadPng(file, path) : ReadNetpbm(file, path);
    }

    /// <summary>Writes a binary PGM or PPM.</summary>
    public static void Write(string path, params IReadOnlyList<Plane> channels)
    {
        Plane first = channels[0];
        using var file = File.Create(path);
        string magic = channels.Count == 1 ? "P5" : "P6";
        file.Write(Encoding.ASCII.GetBytes($"{magic}\n{first.Width} {first.Height}\n{first.MaxValue}\n"));
        for (int i = 0; i < first.Samples.Length * channels.Count; i++)
        {
            int level = (int)channels[i % channels.Count].Samples[i / channels.Count];
            file.Write(first.MaxValue > 255 ? [(byte)(level >> 8), (byte)level] : [(byte)level]);
        }
    }

    private static ReferencePicture ReadNetpbm(byte[] file, string path)
    {
        Match header = NetpbmHeader().Match(Encoding.Latin1.GetString(file, 0, Math.Min(file.Length, 1024)));
        if (!header.Success)
        {
            throw new InvalidDataException($"{path} is not a binary PGM or PPM.");
        }

        int[] numbers = [.. header.Groups[2].Captures.Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];
        var shape = new Plane(numbers[0], numbers[1], numbers[2]);
        int channels = header.Groups[1].Value == "5" ? 1 : 3;
        return Split(shape, channels, (x, y, channel) =>
        {
            int i = (((y * shape.Width) + x) * channels) + channel;
            return shape.MaxValue > 255
                ? BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(header.Length + (2 * i)))
                : file[header.Length + i];
        });
    }

    private static ReferencePicture ReadPng(byte[] file, string path)
    {
        int NumberAt(int offset) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(offset));

        int size = file[24] / 8;
        var shape = new Plane(NumberAt(16), NumberAt(20), (1 << file[24]) - 1);
        int channels = (Depth: file[24], ColorType: file[25], Interlace: file[28]) switch
        {
            (8 or 16, 0, 0) => 1,
            (8 or 16, 4, 0) => 2,
            (8 or 16, 2, 0) => 3,
            (8 or 16, 6, 0) => 4,
            _ => throw new InvalidDataException($"{path} is not a plain 8 or 16-bit PNG."),
        };

        using var packed = new MemoryStream();
        for (int chunk = 8; chunk < file.Length; chunk += NumberAt(chunk) + 12)
        {
            if (file.AsSpan(chunk + 4).StartsWith("IDAT"u8))
            {
                packed.Write(file, chunk + 8, NumberAt(chunk));
            }
        }

        packed.Position = 0;
        using var inflater = new ZLibStream(packed, CompressionMode.Decompress);
        byte[][] rows = new byte[shape.Height][];
        for (int y = 0; y < rows.Length; y++)
        {
            int predictor = inflater.ReadByte();
            rows[y] = new byte[shape.Width * channels * size];
            inflater.ReadExactly(rows[y]);
            AddPrediction(predictor, rows[y], y > 0 ? rows[y - 1] : new byte[rows[y].Length], channels * size);
        }

        return Split(shape, channels, (x, y, channel) => size == 1
            ? rows[y][(x * channels) + channel]
            : BinaryPrimitives.ReadUInt16BigEndian(rows[y].AsSpan(2 * ((x * channels) + channel))));
    }

    private static void AddPrediction(int predictor, byte[] row, byte[] above, int step)
    {
        for (int i = 0; i < row.Length; i++)
        {
            (int left, int up, int corner) = i < step ? (0, above[i], 0) : (row[i - step], above[i], above[i - step]);
            row[i] += (byte)(predictor switch
            {
                1 => left,
                2 => up,
                3 => (left + up) / 2,
                4 => Paeth(left, up, corner),
                _ => 0,
            });
        }
    }

    private static int Paeth(int left, int up, int corner) =>
        new[] { left, up, corner }.MinBy(neighbour => Math.Abs(left + up - corner - neighbour));

    private static ReferencePicture Split(Plane shape, int channels, Func<int, int, int, int> sampleAt)
    {
        Plane Channel(int channel) => shape.Map((x, y) => sampleAt(x, y, channel));

        return channels < 3 ? ReferencePicture.Gray(Channel(0)) : new(ChannelModel.Rgb, [Channel(0), Channel(1), Channel(2)]);
    }

    [GeneratedRegex(@"^P([56])(?:(?:\s|#.*\n)+(\d+)){3}\s")]
    private static partial Regex NetpbmHeader();
}
