using Denoise.FixedPoint;

namespace EdgeDenoise.Conversion;

/// <summary>The matrix between YUV and RGB that Pi and USB cameras use, for samples of one depth and range.</summary>
internal readonly struct Bt601
{
    private const float RedWeight = 0.299f, BlueWeight = 0.114f, GreenWeight = 1 - RedWeight - BlueWeight;

    private readonly int _black, _neutral, _white;
    private readonly float _lumaGain, _chromaGain;

    /// <param name="white">The value of white in RGB.</param>
    public Bt601(PixelFormat yuv, bool fullRange, int white)
    {
        int shift = yuv.BitDepth - 8;
        (_black, _neutral, _white) = (fullRange ? 0 : 16 << shift, 128 << shift, white);
        _lumaGain = (float)white / (fullRange ? yuv.MaxValue : 219 << shift);
        _chromaGain = (float)white / (fullRange ? yuv.MaxValue : 224 << shift);
    }

    public (ushort Red, ushort Green, ushort Blue) ToRgb(int y, int u, int v)
    {
        float gray = (y - _black) * _lumaGain;
        float red = gray + (2 * (1 - RedWeight) * _chromaGain * (v - _neutral));
        float blue = gray + (2 * (1 - BlueWeight) * _chromaGain * (u - _neutral));
        float green = (gray - (RedWeight * red) - (BlueWeight * blue)) / GreenWeight;
        return (Sample(red), Sample(green), Sample(blue));
    }

    private ushort Sample(float value) => (ushort)Math.Clamp((int)(value + 0.5f), 0, _white);
}
