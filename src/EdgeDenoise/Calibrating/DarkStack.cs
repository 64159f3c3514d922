using System.Numerics;
using Denoise.FixedPoint;
using EdgeDenoise.Frames;

namespace EdgeDenoise.Calibrating;

/// <summary>
/// The mean of dark frames, without each pixel's brightest one: a cosmic ray is no defect. It takes rows as they come, and holds
/// six bytes a pixel however many frames there are.
/// </summary>
internal sealed unsafe class DarkStack
{
    /// <summary>So many 16-bit samples fit a sum.</summary>
    public const int MostFrames = 1 << 16;

    private const long MostPixels = 1 << 28;

    private readonly WorkingMemory _memory = new();
    private readonly RowCodec _codec;
    private readonly byte* _channels;
    private readonly uint[] _sums;
    private readonly ushort[] _brightest;

    // The first sample, and the greatest common divisor of every sample's distance from it.
    private int _origin = -1, _divisor;

    /// <exception cref="InputException">The frames are too large to hold.</exception>
    public DarkStack(FrameLayout layout)
    {
        long pixels = (long)layout.Width * layout.Height;
        if (pixels > MostPixels)
        {
            throw new InputException($"Dark frames of {layout} are past the limit of {MostPixels >> 20} megapixels.");
        }

        Layout = layout;
        _codec = new RowCodec(layout.Format, plane: 0, layout.Width, _memory);
        _channels = _memory.Allocate<byte>(_codec.SeparatedBytes);
        _sums = new uint[pixels];
        _brightest = new ushort[pixels];
    }

    public FrameLayout Layout { get; }

    public int Frames { get; private set; }

    /// <summary>
    /// The levels from one count to the next: 16 for 12-bit counts shifted left into 16 bits. It leaves at least 256 counts.
    /// </summary>
    public int CountStep => Math.Clamp(_divisor, 1, Math.Max(Layout.Format.MaxValue / byte.MaxValue, 1));

    /// <summary>In native levels above the first sample, so that an offset changes no rounding.</summary>
    public double this[int x, int y]
    {
        get
        {
            int i = (y * Layout.Width) + x, kept = Math.Max(Frames - 1, 1);
            return (double)(_sums[i] - (Frames == 1 ? 0 : _brightest[i]) - ((long)kept * _origin)) / kept;
        }
    }

    /// <summary>Adds the frame that a source has just started.</summary>
    /// <exception cref="InputException">It is not like the first.</exception>
    public void Add(FrameSource source)
    {
        if ((source.Layout.Width, source.Layout.Height, source.Layout.Format) != (Layout.Width, Layout.Height, Layout.Format))
        {
            throw new InputException(
                $"{source.Name} is {source.Layout}, and the dark frames before it are {Layout}. "
                + "Take them all in one camera mode.");
        }

        while (source.TryReadRows(out var rows))
        {
            for (int i = 0; rows.Plane == 0 && i < rows.Count; i++)
            {
                fixed (byte* stored = rows[i])
                {
                    _codec.Unpack(stored, _channels);
                }

                AddRow((rows.First + i) * Layout.Width);
            }
        }

        Frames++;
        GC.KeepAlive(_memory);
    }

    // Luma comes first among a row's channels.
    private void AddRow(int start)
    {
        var model = Layout.Format.Model;
        bool isDeep = Layout.Format.SampleBytes == 2;
        for (int x = 0; x < Layout.Width; x++)
        {
            ushort level = model == ColorModel.Bayer ? Sample(x % 2, x / 2)
                : model == ColorModel.Rgb ? Math.Max(Sample(0, x), Math.Max(Sample(1, x), Sample(2, x)))
                : Sample(0, x);
            _sums[start + x] += level;
            _brightest[start + x] = Math.Max(_brightest[start + x], level);
            _origin = _origin < 0 ? level : _origin;
            if (_divisor != 1)
            {
                _divisor = (int)BigInteger.GreatestCommonDivisor(_divisor, level - _origin);
            }
        }

        ushort Sample(int channel, int column)
        {
            byte* row = _channels + (channel * _codec.ChannelPitch);
            return isDeep ? ((ushort*)row)[column] : row[column];
        }
    }
}
