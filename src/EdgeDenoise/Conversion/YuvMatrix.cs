using System.Runtime.CompilerServices;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>YUV to RGB for one stream. Unless the stream names another matrix it is BT.601, as cameras use.</summary>
internal readonly struct YuvMatrix
{
    private const float Red601 = 0.299f, Blue601 = 0.114f;

    private readonly float _redWeight, _greenWeight, _blueWeight;
    private readonly int _black, _neutral, _white;
    private readonly float _lumaGain, _chromaGain;

    /// <param name="white">The value of white in RGB.</param>
    public YuvMatrix(PixelFormat yuv, StreamInfo info, int white)
    {
        (_redWeight, _blueWeight) = info.Color?.Matrix switch
        {
            "bt709" => (0.2126f, 0.0722f),
            "bt2020nc" => (0.2627f, 0.0593f),
            _ => (Red601, Blue601),
        };
        _greenWeight = 1 - _redWeight - _blueWeight;
        bool fullRange = info.IsFullRange ?? false;
        int shift = yuv.BitDepth - 8;
        (_black, _neutral, _white) = (fullRange ? 0 : 16 << shift, 128 << shift, white);
        _lumaGain = (float)white / (fullRange ? yuv.MaxValue : 219 << shift);
        _chromaGain = (float)white / (fullRange ? yuv.MaxValue : 224 << shift);
    }

    /// <summary>The reverse as JPEG has it: BT.601 at full range, in 8 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (byte Y, byte U, byte V) ToJpegYuv(byte red, byte green, byte blue)
    {
        // A sample times a Q16 weight has 24 bits. Just under a half is added, so that chroma stays below 256.
        const int One = 1 << 16, Half = (One / 2) - 1, Neutral = (128 * One) + Half;
        const int RedQ16 = (int)(Red601 * One), BlueQ16 = (int)(Blue601 * One), GreenQ16 = One - RedQ16 - BlueQ16;
        const int RedInUQ16 = (int)(Red601 / (1 - Blue601) * One / 2), BlueInVQ16 = (int)(Blue601 / (1 - Red601) * One / 2);
        return (
            (byte)(((RedQ16 * red) + (GreenQ16 * green) + (BlueQ16 * blue) + Half) >> 16),
            (byte)(((One / 2 * (blue - green)) + (RedInUQ16 * (green - red)) + Neutral) >> 16),
            (byte)(((One / 2 * (red - green)) + (BlueInVQ16 * (green - blue)) + Neutral) >> 16));
    }

    public (ushort Red, ushort Green, ushort Blue) ToRgb(int y, int u, int v)
    {
        float gray = (y - _black) * _lumaGain;
        float red = gray + (2 * (1 - _redWeight) * _chromaGain * (v - _neutral));
        float blue = gray + (2 * (1 - _blueWeight) * _chromaGain * (u - _neutral));
        float green = (gray - (_redWeight * red) - (_blueWeight * blue)) / _greenWeight;
        return (Sample(red), Sample(green), Sample(blue));
    }

    private ushort Sample(float value) => (ushort)Math.Clamp((int)(value + 0.5f), 0, _white);
}
