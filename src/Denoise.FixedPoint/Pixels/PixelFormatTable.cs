namespace Denoise.FixedPoint;

/// <summary>Every pixel format under all its names.</summary>
internal static class PixelFormatTable
{
    public const string Summary =
        "gray, gray{9,10,12,14,16}le, ya8, ya16le, yuv{420,422,444}p[{9,10,12,14,16}le], yuv411p, yuva444p, nv12, nv21, " +
        "yuyv422, uyvy422, rgb24, bgr24, rgba, bgra, argb, abgr, rgb0, bgr0, rgb48le, bgr48le, rgba64le, bgra64le, " +
        "S{RGGB,BGGR,GRBG,GBRG}{8,10,12,14,16}, R{8,10,12,16}, and the 10 and 12-bit raw ones with _CSI2P";

    private static readonly int[] Depths = [8, 9, 10, 12, 14, 16];
    private static readonly List<PixelFormat> Listed = [];

    static PixelFormatTable()
    {
        AddGray();
        AddYuv();
        AddRgb();
        AddBayer();
        Formats = Listed.AsReadOnly();
    }

    public static IReadOnlyList<PixelFormat> Formats { get; }

    public static Dictionary<string, PixelFormat> ByName { get; } = new(StringComparer.OrdinalIgnoreCase);

    private static void AddGray()
    {
        Add(new("gray", ColorModel.Gray, 8, [new("Y")]), "gray8", "grey", "R8");
        foreach (int depth in Depths[1..])
        {
            Add(new($"gray{depth}le", ColorModel.Gray, depth, [new("Y")]), $"gray{depth}", $"R{depth}");
        }

        Add(new("R10_CSI2P", ColorModel.Gray, 10, [new("Y")], isCsi2Packed: true));
        Add(new("R12_CSI2P", ColorModel.Gray, 12, [new("Y")], isCsi2Packed: true));
        Add(new("ya8", ColorModel.Gray, 8, [new("YA")]));
        Add(new("ya16le", ColorModel.Gray, 16, [new("YA")]), "ya16");
    }

    private static void AddYuv()
    {
        foreach (var (sampling, columns, rowShift) in (ReadOnlySpan<(int, int, int)>)[(420, 2, 1), (422, 2, 0), (444, 1, 0)])
        {
            PlaneFormat[] planes = [new("Y"), new("U", columns, rowShift), new("V", columns, rowShift)];
            Add(new($"yuv{sampling}p", ColorModel.Yuv, 8, planes), $"yuvj{sampling}p", $"YUV{sampling}");
            foreach (int depth in Depths[1..])
            {
                Add(new($"yuv{sampling}p{depth}le", ColorModel.Yuv, depth, planes), $"yuv{sampling}p{depth}");
            }
        }

        Add(new("yuv411p", ColorModel.Yuv, 8, [new("Y"), new("U", 4), new("V", 4)]));
        Add(new("yuva444p", ColorModel.Yuv, 8, [new("Y"), new("U"), new("V"), new("A")]));
        Add(new("nv12", ColorModel.Yuv, 8, [new("Y"), new("UV", 2, 1)]));
        Add(new("nv21", ColorModel.Yuv, 8, [new("Y"), new("VU", 2, 1)]));
        Add(new("yuyv422", ColorModel.Yuv, 8, [new("YUYV", 2)]), "YUYV");
        Add(new("uyvy422", ColorModel.Yuv, 8, [new("UYVY", 2)]), "UYVY");
    }

    // libcamera names a little-endian word from its top bit down: the reverse of the order in memory.
    private static void AddRgb()
    {
        Add(new("rgb24", ColorModel.Rgb, 8, [new("RGB")]), "BGR888");
        Add(new("bgr24", ColorModel.Rgb, 8, [new("BGR")]), "RGB888");
        Add(new("rgba", ColorModel.Rgb, 8, [new("RGBA")]), "ABGR8888");
        Add(new("bgra", ColorModel.Rgb, 8, [new("BGRA")]), "ARGB8888");
        Add(new("argb", ColorModel.Rgb, 8, [new("ARGB")]), "BGRA8888");
        Add(new("abgr", ColorModel.Rgb, 8, [new("ABGR")]), "RGBA8888");
        Add(new("rgb0", ColorModel.Rgb, 8, [new("RGBA")]), "XBGR8888");
        Add(new("bgr0", ColorModel.Rgb, 8, [new("BGRA")]), "XRGB8888");
        Add(new("rgb48le", ColorModel.Rgb, 16, [new("RGB")]), "rgb48", "BGR161616");
        Add(new("bgr48le", ColorModel.Rgb, 16, [new("BGR")]), "bgr48", "RGB161616");
        Add(new("rgba64le", ColorModel.Rgb, 16, [new("RGBA")]), "rgba64");
        Add(new("bgra64le", ColorModel.Rgb, 16, [new("BGRA")]), "bgra64");
    }

    private static void AddBayer()
    {
        PlaneFormat[] mosaic = [new("EO", 2)];
        foreach (string order in (string[])["RGGB", "BGGR", "GRBG", "GBRG"])
        {
            Add(Mosaic(8), $"bayer_{order}8");
            Add(Mosaic(10));
            Add(Mosaic(12));
            Add(Mosaic(14));
            Add(Mosaic(16), $"bayer_{order}16le", $"bayer_{order}16");
            Add(Mosaic(10, packed: true));
            Add(Mosaic(12, packed: true));

            PixelFormat Mosaic(int depth, bool packed = false) =>
                new($"S{order}{depth}{(packed ? "_CSI2P" : "")}", ColorModel.Bayer, depth, mosaic, packed, order);
        }
    }

    private static void Add(PixelFormat format, params ReadOnlySpan<string> aliases)
    {
        Listed.Add(format);
        ByName.Add(format.Name, format);
        foreach (string alias in aliases)
        {
            ByName.Add(alias, format);
        }
    }
}
