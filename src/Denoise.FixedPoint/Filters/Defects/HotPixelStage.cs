using static Denoise.FixedPoint.PaddedRows;

namespace Denoise.FixedPoint;

/// <summary>
/// Removes hot and cold pixels from one channel, or from a whole mosaic, where the other colours vouch for a star.
/// </summary>
internal sealed unsafe class HotPixelStage<T, V> : Stage
    where T : unmanaged
    where V : struct, ILanes<V>
{
    // Pixels from one sample of a colour to the next: 1, or 2 in a mosaic.
    private readonly int _spacing;

    // Each colour, in reading order of the mosaic's cell. Rows are kept apart by column parity, as they arrive.
    private readonly Color[] _colors;
    private readonly RowRing[] _rows;
    private readonly int _width, _pitch;
    private readonly bool _allowsHalo;
    private readonly int* _suspects;
    private readonly T* _shortRow;

    public HotPixelStage(Channel[] channels, HotPixelOptions options)
        : base(lag: channels.Length == 1 ? 2 : 4, reach: 2)
    {
        _spacing = Lag / 2;
        _allowsHalo = _spacing == 1 && !options.OnlyAtNight;
        _colors = [.. channels.Select(channel => new Color(channel, options))];
        _rows = [.. channels.Take(_spacing).Select(channel => channel.PaddedRing((2 * Lag) + 1))];
        _width = channels.Take(_spacing).Sum(channel => channel.Width);
        _pitch = channels[0].Strip.ChannelPitch;
        _suspects = channels[0].Memory.Allocate<int>((channels[0].Width / V.Count) + 1);
        _shortRow = channels[0].Memory.Allocate<T>(V.Count);
    }

    protected override void OnBegin()
    {
        foreach (var color in _colors)
        {
            color.FollowEstimate();
        }
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int y = RowsIn; y < RowsIn + count; y++)
        {
            for (int phase = 0; phase < _spacing; phase++)
            {
                Rows.Copy(input[y - RowsIn] + (phase * _pitch), _rows[phase][y], _colors[phase].Width * sizeof(T));
            }

            for (int i = 1; i <= 2 * _spacing; i++)
            {
                *At(-i, y) = *At(Reflect(-i, _width), y);
                *At(_width - 1 + i, y) = *At(Reflect(_width - 1 + i, _width), y);
            }

            if (y >= Lag)
            {
                Make(y - Lag, int.MaxValue, output[y - Lag - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output) => Make(RowsOut, RowsIn, output);

    private T* At(int x, int y) => (T*)_rows[x & (_spacing - 1)][y] + (x >> (_spacing - 1));

    private void Make(int y, int height, byte* output)
    {
        for (int x = 0; x < _spacing; x++)
        {
            var color = _colors[(y % _spacing * _spacing) + x];
            var rows = new FiveRows<T> { Above = Tap(x, -_spacing), Middle = Tap(x, 0), Below = Tap(x, _spacing) };
            if (y + _spacing < height)
            {
                color.Tally(rows, y / _spacing);
            }

            T* target = (T*)(output + (x * _pitch));
            Rows.Copy(rows.Middle, target, color.Width * sizeof(T));
            int found = color.IsActive ? HotPixelKernel<T, V>.FindSuspects(rows, color.Width, color.Limits, _suspects) : 0;
            if (found == 0)
            {
                continue;
            }

            rows.FarAbove = Tap(x, -2 * _spacing);
            rows.FarBelow = Tap(x, 2 * _spacing);
            T* repaired = color.Width < V.Count ? _shortRow : target;
            HotPixelKernel<T, V>.Repair(
                rows, Adjacent(x, 1, 0), Adjacent(x, 1, 1), _allowsHalo,
                color.Limits, new(_suspects, found), repaired);
            if (repaired != target)
            {
                Rows.Copy(repaired, target, color.Width * sizeof(T));
            }
        }

        T* Tap(int x, int down) => At(x, Reflect(y + down, height));

        // One direction and its three turns through a right angle.
        AdjacentRows<T> Adjacent(int x, int right, int down)
        {
            int farRight = right * (1 + _spacing), farDown = down * (1 + _spacing);
            return new()
            {
                A = Tap(x + right, down),
                B = Tap(x - down, right),
                C = Tap(x - right, -down),
                D = Tap(x + down, -right),
                BeyondA = Tap(x + farRight, farDown),
                BeyondB = Tap(x - farDown, farRight),
                BeyondC = Tap(x - farRight, -farDown),
                BeyondD = Tap(x + farDown, -farRight),
            };
        }
    }

    /// <summary>One colour's limits, and the estimate that they follow unless the noise is given.</summary>
    private sealed class Color
    {
        private readonly PixelNoiseEstimator? _estimator;
        private readonly long[]? _tally;
        private readonly int _step, _first, _end;
        private readonly bool _onlyAtNight;

        public Color(Channel channel, HotPixelOptions options)
        {
            (double k, double? sigma, _onlyAtNight) = options;
            (Width, Limits) = (channel.Width, new HotPixelLimits(channel.MaxValue, k));
            _estimator = sigma is null ? channel.Share(() => new PixelNoiseEstimator(channel.MaxValue)) : null;
            _tally = _estimator?.NewTally(channel.Memory);
            for (int band = 0; band < PixelNoiseEstimator.Bands; band++)
            {
                Limits.Set(band, channel.Levels(sigma ?? 0));
            }

            // Odd, so that the grid does not lock on to a pattern of the sensor's columns.
            int wholeWidth = channel.Strip.Stored.ChannelWidth(channel.Name, channel.Strip.Layout.Width);
            _step = (wholeWidth / 256) | 1;
            _first = ((Math.Max(channel.Origin + channel.OwnedFirst, 1) + _step - 1) / _step * _step) - channel.Origin;
            _end = Math.Min(channel.OwnedEnd, wholeWidth - 1 - channel.Origin);
        }

        public int Width { get; }

        public HotPixelLimits Limits { get; }

        public bool IsActive => _estimator is null || (_estimator.IsReady && (_estimator.IsNight || !_onlyAtNight));

        public void FollowEstimate()
        {
            for (int band = 0; _estimator is not null && band < PixelNoiseEstimator.Bands; band++)
            {
                Limits.Set(band, _estimator.Sigma(band));
            }
        }

        public void Tally(in FiveRows<T> rows, int y)
        {
            if (_tally is null || y % (4 * _step) != 1)
            {
                return;
            }

            for (int x = _first, white = Limits.White; x < _end; x += _step)
            {
                long nearest = Lane.Extend(rows.Above[x]) + Lane.Extend(rows.Below[x])
                    + Lane.Extend(rows.Middle[x - 1]) + Lane.Extend(rows.Middle[x + 1]);
                PixelNoiseEstimator.Add(_tally, (int)Lane.Extend(rows.Middle[x]), (int)nearest, white);
            }
        }
    }
}
