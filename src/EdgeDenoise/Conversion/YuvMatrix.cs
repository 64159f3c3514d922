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
    public static (byte Y, byte U, byte V) ToJpegYuv(byte red, byte green, byte blue)
    {
        const float Neutral = 128, BlueScale = 0.5f / (1 - Blue601), RedScale = 0.5f / (1 - Red601);
        float gray = (Red601 * red) + ((1 - Red601 - Blue601) * green) + (Blue601 * blue);
        return (Round(gray), Round(Neutral + (BlueScale * (blue - gray))), Round(Neutral + (RedScale * (red - gray))));

        static byte Round(float value) => (byte)Math.Min((int)(value + 0.5f), byte.MaxValue);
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
