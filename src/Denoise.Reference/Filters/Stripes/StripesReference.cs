using static Denoise.Reference.StripeTestReference;

namespace Denoise.Reference;

/// <summary>Removes row banding and column stripes from one frame.</summary>
public static class StripesReference
{
    private const int Neighbors = 10, BlockColumns = 16, WindowBlocks = 3, MostZoneRows = 64, TopRows = 32;
    private const double SampleEdge = 2.5, LineEdge = 3, RowShareBoost = 1.3;

    public static ReferencePicture Apply(ReferencePicture picture) => picture with
    {
        Channels = [.. picture.Channels.Select(plane => Apply(plane, BlockColumns / ColumnsPerSample(picture, plane)))],
    };

    public static bool FindsAny(ReferencePicture picture) =>
        picture.Channels.Any(plane => Banding(plane) is not null || Columns(plane) is not null);

    public static StripeDeviations? Banding(Plane plane)
    {
        int width = plane.Width / Zones;
        return Read(plane.Height, width, y => EachZone(zone =>
            Enumerable.Range(zone * width, width).Average(x => plane[x, y] - plane[x, y - 1])));
    }

    public static StripeDeviations? Columns(Plane plane) => Read(plane.Width, ZoneRows(plane).Used, x => ColumnRises(plane, x));

    private static int ColumnsPerSample(ReferencePicture picture, Plane plane) => picture.Model == ChannelModel.Bayer
        ? 2
        : ((int[])[1, 2, 4]).First(step => (picture.Channels[0].Width + step - 1) / step == plane.Width);

    private static Plane Apply(Plane plane, int blockWidth)
    {
        var (ofRows, ofColumns) = (RowOffsets(plane, blockWidth), ColumnOffsets(plane));
        return plane.Map((x, y) =>
        {
            double sample = plane[x, y];
            bool isDeadFlat =
                sample == plane[x - 1, y] && sample == plane[x + 1, y] && sample == plane[x, y - 1] && sample == plane[x, y + 1];
            return isDeadFlat ? sample : sample - (ofRows?[x / blockWidth][y] ?? 0) - (ofColumns?[x] ?? 0);
        });
    }

    /// <summary>For each column of blocks, the offset of each row.</summary>
    private static double[][]? RowOffsets(Plane plane, int blockWidth)
    {
        if (Banding(plane) is not { } banding)
        {
            return null;
        }

        int blocks = (plane.Width + blockWidth - 1) / blockWidth;
        double offsets = banding.Offsets * banding.Offsets, noise = banding.Noise * banding.Noise;
        double measured = offsets + (noise / (WindowBlocks * blockWidth));

        double BlockRise(int block, int y) => Enumerable.Range(Math.Clamp(block, 0, blocks - 1) * blockWidth, blockWidth)
            .Select(x => Math.Min(x, (2 * plane.Width) - 1 - x))
            .Average(x => WithoutEdges(plane[x, y] - plane[x, y - 1], SampleEdge * Math.Sqrt(2 * (offsets + noise))));

        return
        [
            .. Enumerable.Range(0, blocks).Select(block => Offsets(
                plane.Height,
                y => Enumerable.Range(block - 1, WindowBlocks).Average(near => BlockRise(near, y)),
                measured,
                share: Math.Min(RowShareBoost * offsets / measured, 1))),
        ];
    }

    private static double[]? ColumnOffsets(Plane plane)
    {
        if (Columns(plane) is not { } columns)
        {
            return null;
        }

        double offsets = columns.Offsets * columns.Offsets, measured = offsets + (columns.Error * columns.Error);
        return Offsets(
            plane.Width,
            x => ColumnRises(plane, x).Order().Skip(Zones / 4).Take(Zones / 2).Average(),
            measured,
            offsets / measured);
    }

    /// <summary>Adds the rises up to a profile, and gives a share of how far each line stands above its neighbours.</summary>
    private static double[] Offsets(int lines, Func<int, double> rise, double variance, double share)
    {
        double[] profile = new double[lines];
        for (int line = 1; line < lines; line++)
        {
            profile[line] = profile[line - 1] + rise(line);
        }

        return
        [
            .. profile.Select((own, line) => share * profile[Math.Max(line - Neighbors, 0)..Math.Min(line + Neighbors + 1, lines)]
                .Average(other => WithoutEdges(own - other, LineEdge * Math.Sqrt(2 * variance)))),
        ];
    }

    private static double WithoutEdges(double difference, double edge) =>
        Math.Sign(difference) * Math.Clamp((2 * edge) - Math.Abs(difference), 0, Math.Abs(difference));

    private static (int Top, int Spacing, int Used) ZoneRows(Plane plane)
    {
        int top = plane.Height >= 4 * TopRows ? TopRows : 0, spacing = (plane.Height - top) / Zones;
        return (top, spacing, Math.Min(spacing, MostZoneRows));
    }

    private static double[] ColumnRises(Plane plane, int x)
    {
        var (top, spacing, used) = ZoneRows(plane);
        return EachZone(zone => Enumerable.Range(top + (zone * spacing), used).Average(y => plane[x, y] - plane[x - 1, y]));
    }

    private static double[] EachZone(Func<int, double> value) => [.. Enumerable.Range(0, Zones).Select(value)];
}
