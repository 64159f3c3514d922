namespace EdgeDenoise.Formats.Dng;

/// <summary>The tags that say where a DNG's raw samples are, and what they mean.</summary>
internal static class DngTag
{
    public const ushort SubfileType = 254, Width = 256, Height = 257, BitsPerSample = 258, Compression = 259, Photometric = 262;
    public const ushort StripOffsets = 273, SamplesPerPixel = 277, RowsPerStrip = 278, StripByteCounts = 279;
    public const ushort TileWidth = 322, TileHeight = 323, TileOffsets = 324, TileByteCounts = 325;
    public const ushort SubDirectories = 330, SampleFormat = 339, PatternSize = 33421, Pattern = 33422;
    public const ushort Version = 50706, PatternLayout = 50711, LinearizationTable = 50712;
    public const ushort BlackLevel = 50714, WhiteLevel = 50717;
    public const ushort ActiveArea = 50829, RawDigest = 50972, RowInterleave = 50975, NewRawDigest = 51111;
    public const ushort ColumnInterleave = 52547;
}
