using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>Looks at rows as they are read, and warns once where they are not what their format says.</summary>
internal abstract class PictureCheck(FrameSource source)
{
    protected FrameSource Source => source;

    protected FrameLayout Layout => source.Layout;

    /// <summary>Whether it has seen enough.</summary>
    public bool IsDone { get; protected set; }

    /// <summary>The checks that fit a source's format.</summary>
    public static PictureCheck[] For(FrameSource source) => source.Layout.Format switch
    {
        { Model: ColorModel.Gray, HasAlpha: false, IsCsi2Packed: false } => [new MosaicCheck(source)],
        { Name: "yuyv422" } => [new DeadCaptureCheck(source), new ThermalHalvesCheck(source)],
        { Model: ColorModel.Yuv } => [new DeadCaptureCheck(source)],
        _ => [],
    };

    public abstract void See(in RowBatch rows);

    protected bool EndsPlane(in RowBatch rows) => rows.First + rows.Count == Layout.PlaneHeight(rows.Plane);
}

/// <summary>Black has chroma at half scale. Chroma of zero is a buffer that nothing wrote, and shows as green.</summary>
internal sealed class DeadCaptureCheck(FrameSource source) : PictureCheck(source)
{
    private bool _hasColor;

    public override void See(in RowBatch rows)
    {
        string pattern = Layout.Format.Planes[rows.Plane].Pattern;
        int first = pattern.AsSpan().IndexOfAny('U', 'V'), step = pattern.Contains('Y') ? 2 : 1;
        _hasColor &= rows.Plane > 0 || rows.First > 0;
        for (int i = 0; first >= 0 && !_hasColor && i < rows.Count; i++)
        {
            var row = rows[i];
            for (int at = first; at < row.Length && !_hasColor; at += step)
            {
                _hasColor = row[at] != 0;
            }
        }

        IsDone = !_hasColor && rows.Plane == Layout.Format.PlaneCount - 1 && EndsPlane(rows);
        if (IsDone)
        {
            Messages.Warning(
                $"{Source.Name} has a frame whose chroma is all zero. That is a dead capture, not a black picture: "
                + "check the camera, its cable and the program that reads it.");
        }
    }
}

/// <summary>
/// Thermal cameras such as the P2 Pro and TC001 send a picture above 16-bit temperatures, and call the whole YUYV. What passes
/// for U and V in the lower half is then the high byte of two neighbouring temperatures: nearly equal, and far from neutral.
/// </summary>
internal sealed class ThermalHalvesCheck(FrameSource source) : PictureCheck(source)
{
    // A count is 1/64 K, so a high byte is 4 K. The range is from −49 °C to 199 °C.
    private const int Coldest = 56, Hottest = 118, PercentNeeded = 80;

    private int _above, _below;

    public override void See(in RowBatch rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            ref int thermalRows = ref rows.First + i < Layout.Height / 2 ? ref _above : ref _below;
            thermalRows += HoldsTemperatures(rows[i]) ? 1 : 0;
        }

        IsDone = EndsPlane(rows);
        int half = Layout.Height / 2;
        if (IsDone && half > 1 && 100 * _below >= PercentNeeded * half && 100 * _above <= (100 - PercentNeeded) * half)
        {
            Source.Info.LeftOut.Add("the temperatures in its lower half");
            Messages.Warning(
                $"The lower half of {Source.Name} looks like a thermal camera's 16-bit temperatures, which filtering as YUYV "
                + "changes by up to 4 K. Part the halves first, as 'Thermal cameras' in docs/formats.md shows.");
        }
    }

    private static bool HoldsTemperatures(ReadOnlySpan<byte> row)
    {
        int likely = 0;
        for (int at = 0; at + 3 < row.Length; at += 4)
        {
            likely += row[at + 1] is >= Coldest and < Hottest && Math.Abs(row[at + 1] - row[at + 3]) <= 1 ? 1 : 0;
        }

        return 100 * likely >= PercentNeeded * (row.Length / 4);
    }
}
