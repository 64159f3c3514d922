using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Conversion;

/// <summary>YUV to RGB for one stream. Unless the stream names another matrix it is BT.601, as cameras use.</summary>
internal readonly struct YuvMatrix
{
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
            _ => (0.299f, 0.114f),
        };
        _greenWeight = 1 - _redWeight - _blueWeight;
        bool fullRange = info.IsFullRange ?? false;
        int shift = yuv.BitDepth - 8;
        (_black, _neutral, _white) = (fullRange ? 0 : 16 << shift, 128 << shift, white);
        _lumaGain = (float)white / (fullRange ? yuv.MaxValue : 219 << shift);
        _chromaGain = (float)white / (fullRange ? yuv.MaxValue : 224 << shift);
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
