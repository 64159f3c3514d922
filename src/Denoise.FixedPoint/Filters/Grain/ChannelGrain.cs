namespace Denoise.FixedPoint;

/// <summary>The grain of one channel, or of R, G and B by way of their luma and two colour differences.</summary>
internal sealed unsafe class ChannelGrain<TSample, TKept, V> : IGrainFinder
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    private readonly SampleRows<TSample, TKept, V> _samples;
    private readonly GrainPlan[] _plans;
    private readonly Sensitivity<V>[] _sensitivities;
    private readonly GrainPyramid<V>[] _pyramids;
    private WorkingScale<TSample, TKept, V> _scale;

    public ChannelGrain(SampleRows<TSample, TKept, V> samples, GrainPlan[] plans)
    {
        (_samples, _plans) = (samples, plans);
        var scratch = new ShrinkScratch(samples.Shape);
        GainRow? gains = samples.Gains is { } rows ? y => rows[y] : null;
        _sensitivities =
            [.. plans.Select(plan => new Sensitivity<V>(samples.Shape, samples.Height, plan, gains, samples.Colors[0].Origin))];

        // Luma comes first, as it gives the others their brightness.
        _pyramids = [.. plans.Select((plan, i) => new GrainPyramid<V>(
            samples.Shape, new ComponentRows(this, plan.Component), scratch, _sensitivities[i], i == 0 ? _sensitivities : []))];
    }

    public int WorkingBits => 16;

    public void Start(WorkingRange working)
    {
        _scale = new(working, _samples.FractionBits);
        foreach (var sensitivity in _sensitivities)
        {
            sensitivity.Begin(working);
        }

        for (int i = 0; i < _plans.Length; i++)
        {
            _pyramids[i].Start(_plans[i], Math.ScaleB(1, working.Shift));
        }
    }

    public void Find(int y)
    {
        if (_pyramids is [var luma, var redBlue, var magentaGreen])
        {
            Unmix(luma[y], redBlue[y], magentaGreen[y], _samples.Shape.Length);
        }
    }

    public short* GrainOf(int y, int color) => _pyramids[color][y] + RowShape.Margin;

    /// <summary>
    /// Turns the grain of luma and the two colour differences into that of R, G and B, in place. Each is within ±2^12.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Unmix(short* luma, short* redBlue, short* magentaGreen, nint length)
    {
        for (nint x = 0; x < length; x += V.Count)
        {
            V first = V.Load(luma + x), second = V.Load(redBlue + x), third = V.Load(magentaGreen + x);
            V.Store(luma + x, first + third + second);
            V.Store(redBlue + x, first - third);
            V.Store(magentaGreen + x, first + third - second);
        }
    }

    private sealed class ComponentRows(ChannelGrain<TSample, TKept, V> owner, Component component)
        : PictureRows(owner._samples.Shape, owner._samples.Height)
    {
        [MethodImpl(AggressiveOptimization)]
        protected override int Make(int y)
        {
            var samples = owner._samples;
            if (component == Component.Plain)
            {
                PaddedRowDriver.Sweep<short, V, Plain>(new(samples[y, 0], owner._scale), (short*)Slot(y), Shape.Length);
            }
            else
            {
                var mixed = new Mixed(samples[y, 0], samples[y, 1], samples[y, 2], owner._scale, component);
                PaddedRowDriver.Sweep<short, V, Mixed>(mixed, (short*)Slot(y), Shape.Length);
            }

            return y + 1;
        }
    }

    private readonly struct Plain(TKept* row, WorkingScale<TSample, TKept, V> scale) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => scale.Load(row + x);
    }

    /// <summary>
    /// The mixes are the three taps across R, G and B, the last with its sign turned, and offset to be unsigned.
    /// </summary>
    private readonly struct Mixed(
        TKept* red, TKept* green, TKept* blue, WorkingScale<TSample, TKept, V> scale, Component component)
        : IPaddedKernel<V>
    {
        private readonly V _sign = V.Of(Taps.SignBit), _isLuma = V.Of(component == Component.Luma ? -1 : 0);
        private readonly V _isRedBlue = V.Of(component == Component.RedBlue ? -1 : 0);

        [MethodImpl(AggressiveInlining)]
        public V At(nint x)
        {
            var taps = new Taps<V>(scale.Load(red + x), scale.Load(green + x), scale.Load(blue + x));
            return V.Select(_isLuma, taps.Low, V.Select(_isRedBlue, taps.Slope ^ _sign, _sign - taps.Curve));
        }
    }
}
