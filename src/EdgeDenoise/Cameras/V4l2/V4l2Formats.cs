using System.Buffers.Binary;
using System.Text;
using Denoise.FixedPoint;

namespace EdgeDenoise.Cameras.V4l2;

/// <summary>V4L2's four-character codes for the pixel formats that can be filtered.</summary>
internal static class V4l2Formats
{
    // In the order of preference when none is asked for. A code's M form keeps each plane in memory of its own.
    private static readonly (string Code, string Name)[] Table =
    [
        ("YU12", "yuv420p"), ("YM12", "yuv420p"), ("YUYV", "yuyv422"), ("UYVY", "uyvy422"),
        ("NV12", "nv12"), ("NM12", "nv12"), ("NV21", "nv21"), ("NM21", "nv21"),
        ("422P", "yuv422p"), ("YM16", "yuv422p"), ("YM24", "yuv444p"),
        ("RGB3", "rgb24"), ("BGR3", "bgr24"), ("XB24", "rgb0"), ("XR24", "bgr0"),
        ("AB24", "rgba"), ("AR24", "bgra"), ("BA24", "argb"), ("RA24", "abgr"),
        ("GREY", "gray"), ("Y16 ", "gray16le"), ("Y14 ", "gray14le"), ("Y12 ", "gray12le"), ("Y10 ", "gray10le"),
        ("Y12P", "R12_CSI2P"), ("Y10P", "R10_CSI2P"),
        ("RG16", "SRGGB16"), ("BYR2", "SBGGR16"), ("GR16", "SGRBG16"), ("GB16", "SGBRG16"),
        ("RG14", "SRGGB14"), ("BG14", "SBGGR14"), ("GR14", "SGRBG14"), ("GB14", "SGBRG14"),
        ("RG12", "SRGGB12"), ("BG12", "SBGGR12"), ("BA12", "SGRBG12"), ("GB12", "SGBRG12"),
        ("pRCC", "SRGGB12_CSI2P"), ("pBCC", "SBGGR12_CSI2P"), ("pgCC", "SGRBG12_CSI2P"), ("pGCC", "SGBRG12_CSI2P"),
        ("RG10", "SRGGB10"), ("BG10", "SBGGR10"), ("BA10", "SGRBG10"), ("GB10", "SGBRG10"),
        ("pRAA", "SRGGB10_CSI2P"), ("pBAA", "SBGGR10_CSI2P"), ("pgAA", "SGRBG10_CSI2P"), ("pGAA", "SGBRG10_CSI2P"),
        ("RGGB", "SRGGB8"), ("BA81", "SBGGR8"), ("GRBG", "SGRBG8"), ("GBRG", "SGBRG8"),
    ];

    /// <summary>What --format calls a camera's JPEG frames.</summary>
    public static bool IsJpegName(string? name) => name?.ToLowerInvariant() is "mjpeg" or "mjpg";

    public static bool IsJpeg(uint fourCc) => Code(fourCc) is "MJPG" or "JPEG";

    public static uint FourCc(string code) => BinaryPrimitives.ReadUInt32LittleEndian(Encoding.ASCII.GetBytes(code));

    public static string Code(uint fourCc) => Encoding.ASCII.GetString(BitConverter.GetBytes(fourCc & 0x7F7F_7F7F)).TrimEnd();

    /// <summary>The format that a code stands for, or null for a compressed or unknown one.</summary>
    public static PixelFormat? Find(uint fourCc) =>
        Array.Find(Table, entry => FourCc(entry.Code) == fourCc).Name is { } name ? PixelFormat.Parse(name) : null;

    /// <summary>The codes among those offered that can be filtered, best first.</summary>
    public static uint[] Usable(IReadOnlyList<uint> offered) =>
        [.. Table.Select(entry => FourCc(entry.Code)).Where(offered.Contains)];
}
