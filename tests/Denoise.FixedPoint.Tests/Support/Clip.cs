using System.Globalization;
using System.Text;
using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>A video in memory.</summary>
/// <param name="Format">Grey, planar YUV, RGB or an unpacked mosaic.</param>
/// <param name="Frames">For a mosaic, each is one plane.</param>
internal sealed record Clip(PixelFormat Format, IReadOnlyList<ReferencePicture> Frames)
{
    /// <summary>Scores start at the seventh frame, so that a short clip's are not mostly of its start.</summary>
    public const int Settling = 6;

    public FrameLayout Layout => new(this[0].Width, this[0].Height, Format);

    public Clip Luma => Of(Frames.Select(frame => frame.Channels[0]));

    /// <summary>The first channel of a frame.</summary>
    public Plane this[Index frame] => Frames[frame].Channels[0];

    public static Clip Of(IEnumerable<Plane> frames)
    {
        ReferencePicture[] all = [.. frames.Select(ReferencePicture.Gray)];
        int white = all[0].Channels[0].MaxValue;
        return new((white > byte.MaxValue ? PixelFormat.Gray16 : PixelFormat.Gray8).WithMaxValue(white), all);
    }

    /// <summary>Reads a Y4M file of 8-bit 4:2:0 or 16-bit grey, whose frames have no tags.</summary>
    public static Clip Read(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        int start = Array.IndexOf(file, (byte)'\n') + 1, marker = "FRAME\n".Length;
        string[] tags = Encoding.ASCII.GetString(file, 0, start).Split(' ');
        int Number(char tag) => int.Parse(tags.First(text => text[0] == tag)[1..], CultureInfo.InvariantCulture);

        var layout =
            new FrameLayout(Number('W'), Number('H'), tags.Contains("Cmono16") ? PixelFormat.Gray16 : PixelFormat.Yuv420);
        return From(layout, file.Skip(start).Chunk(marker + (int)layout.FrameBytes).Select(frame => frame[marker..]));
    }

    public static Clip From(FrameLayout layout, IEnumerable<byte[]> frames)
    {
        var (format, isDeep) = (layout.Format, layout.Format.MaxValue > byte.MaxValue);
        var model =
            format.Model == ColorModel.Yuv ? ChannelModel.Yuv : format.Model == ColorModel.Rgb ? ChannelModel.Rgb : default;
        return new(
            format, [.. frames.Select(frame => new ReferencePicture(model, [.. Places(layout).Select(at => Read(frame, at))]))]);

        Plane Read(byte[] frame, Place at)
        {
            var plane = new Plane(at.Width, at.Height, format.MaxValue);
            for (int i = 0, offset = at.First; i < plane.Samples.Length; i++, offset += at.Step)
            {
                plane.Samples[i] = isDeep ? frame[offset] | (frame[offset + 1] << 8) : frame[offset];
            }

            return plane;
        }
    }

    /// <summary>Each frame as it is stored, rounded.</summary>
    public IEnumerable<byte[]> Bytes() => Frames.Select(frame =>
    {
        byte[] bytes = new byte[Layout.FrameBytes];
        foreach (var (plane, at) in frame.Channels.Zip(Places(Layout)))
        {
            for (int i = 0, offset = at.First; i < plane.Samples.Length; i++, offset += at.Step)
            {
                int level = (int)Math.Clamp(plane.Samples[i] + 0.5, 0, plane.MaxValue);
                bytes[offset] = (byte)level;
                if (plane.MaxValue > byte.MaxValue)
                {
                    bytes[offset + 1] = (byte)(level >> 8);
                }
            }
        }

        return bytes;
    });

    /// <summary>With new noise in every frame.</summary>
    public Clip With(string noise, int seed = 1) =>
        this with { Frames = [.. Frames.Select((frame, number) => NoiseChain.Parse(noise).Apply(frame, seed, number))] };

    public Clip Through(string chain)
    {
        using var denoiser = new Denoiser(Layout, Filter.Parse(chain));
        return From(Layout, Bytes().Select(frame =>
        {
            denoiser.Process(frame, frame);
            return frame;
        }));
    }

    /// <summary>Over all channels of the frames after the <see cref="Settling"/> ones.</summary>
    public double Psnr(Clip truth) =>
        Metrics.Psnr(Frames.Zip(truth.Frames, Metrics.Mse).Skip(Settling).Average(), Format.MaxValue);

    private static IEnumerable<Place> Places(FrameLayout layout)
    {
        int size = layout.Format.MaxValue > byte.MaxValue ? 2 : 1;
        return layout.Format.Model == ColorModel.Rgb
            ? Enumerable.Range(0, 3).Select(color => new Place(layout.Width, layout.Height, color * size, 3 * size))
            : Enumerable.Range(0, layout.Format.PlaneCount).Select(plane =>
                new Place(layout.RowBytes(plane) / size, layout.PlaneHeight(plane), (int)layout.PlaneOffset(plane), size));
    }

    /// <summary>A channel's size, the byte of its first sample, and the bytes from one sample to the next.</summary>
    private readonly record struct Place(int Width, int Height, int First, int Step);
}
