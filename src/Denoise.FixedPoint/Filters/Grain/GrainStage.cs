namespace Denoise.FixedPoint;

/// <summary>Removes grain from one channel, or from R, G and B together. With none to remove it is only a delay line.</summary>
internal sealed unsafe class GrainStage<TSample, V> : Stage
    where TSample : unmanaged
    where V : struct, ILanes<V>
{
    // The largest deviation in working values: see ShrinkKernel.
    private const double LargestWorkingSigma = 256;

    private readonly RowShape _shape;
    private readonly SampleRows<TSample, V> _samples;
    private readonly Sensitivity<V> _sensitivity;
    private readonly GrainPlan[] _plans;
    private readonly GrainPyramid<TSample, V>[] _pyramids;
    private readonly GrainRemover<TSample, V> _remover;
    private readonly TSample* _cleaned;
    private readonly int _bitDepth;
    private readonly int _pitch;
    private int _firstByte;
    private int _bytes;
    private bool _isIdle;

    public GrainStage(Channel channel, Component[] components, GrainPlan[] plans)
        : base(Levels.LookAhead(0), Levels.Reach)
    {
        (_plans, _bitDepth) = (plans, Lane.BitLength(channel.MaxValue));
        (_pitch, _bytes) = (channel.Strip.ChannelPitch, channel.RowBytes);
        _shape = new RowShape(channel.Width, channel.Memory);
        _samples = new(channel, _shape, components.Length, Lag + 1);
        _sensitivity = new(_shape, isFlat: GrainEstimator.IsChroma(channel, components[0]));
        _remover = new(_shape, channel.MaxValue);
        var scratch = new ShrinkScratch(_shape);
        _cleaned = (TSample*)scratch.Spread[0];
        _pyramids = [.. components.Select(component => new GrainPyramid<TSample, V>(
            _shape, _samples, component, scratch, _sensitivity, givesBrightness: !GrainEstimator.IsChroma(channel, component)))];
    }

    public override bool TryCrop(int firstByte, int endByte)
    {
        (_firstByte, _bytes) = _plans.Length == 1 ? (firstByte, endByte - firstByte) : (_firstByte, _bytes);
        return _plans.Length == 1;
    }

    protected override void OnBegin()
    {
        double largest = 0;
        foreach (var plan in _plans)
        {
            plan.Update();
            largest = Math.Max(largest, plan.Noise.Sigma * plan.Noise.LargestByBrightness);
        }

        // The finest scale at which both the samples and the grain fit.
        int shift = sizeof(TSample) == 1 ? 8 : 16 - _bitDepth;
        while (shift > (sizeof(TSample) == 1 ? 0 : -8) && Math.ScaleB(largest, shift) > LargestWorkingSigma)
        {
            shift--;
        }

        (_isIdle, _samples.Shift, _samples.Height) = (largest == 0, shift, int.MaxValue);
        _sensitivity.Begin(_plans[0].Noise, _bitDepth + shift);
        _remover.Begin(shift, _plans[0].DarkSigma, _plans[0].BrightSigma);
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < count; i++)
        {
            _samples.Keep(RowsIn + i, input[i], mirror: !_isIdle);
            int y = RowsIn + i - Lag;
            if (y >= 0)
            {
                Write(y, output[y - RowsOut]);
            }
        }
    }

    protected override void Finish(byte* output)
    {
        _samples.Height = RowsIn;
        Write(RowsOut, output);
    }

    private void Write(int y, byte* output)
    {
        if (!_isIdle)
        {
            FindGrain(y);
        }

        for (int color = 0; color < _plans.Length; color++)
        {
            if (!_isIdle)
            {
                _remover.Remove(_samples[y, color], (short*)_pyramids[color][y], _cleaned);
            }

            var row = (byte*)((_isIdle ? _samples[y, color] : _cleaned) + RowShape.Margin);
            Rows.Copy(row + _firstByte, output + (color * _pitch) + _firstByte, _bytes);
        }
    }

    private void FindGrain(int y)
    {
        for (int i = 0; y == 0 && i < _plans.Length; i++)
        {
            _pyramids[i].Start(_plans[i].Noise, Math.ScaleB(1, _samples.Shift));
        }

        // Luma comes first, as it gives the others their brightness.
        if (_pyramids is [var luma, var redBlue, var magentaGreen])
        {
            GrainRemover<TSample, V>.Unmix(luma[y], redBlue[y], magentaGreen[y], _shape.Bytes);
        }
    }
}
