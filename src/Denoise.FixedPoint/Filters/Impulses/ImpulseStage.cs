using static Denoise.FixedPoint.PaddedRows;

namespace Denoise.FixedPoint;

/// <summary>
/// Runs the passes of an <see cref="ImpulsePlan"/> down one channel, each a few rows behind the one before. A shorter plan
/// starts later, so the lag never changes, and an empty one is a delay line.
/// </summary>
internal sealed unsafe class ImpulseStage<T, V> : Stage
    where T : unmanaged
    where V : struct, ILanes<V>
{
    private readonly ImpulseEstimator _estimator;
    private readonly ImpulsePlan _plan;
    private readonly RowRing _noisy;

    // What the first pass made. For salt and pepper these are the marks, which the last pass still needs.
    private readonly RowRing _first;

    // What the others made, from the last one back.
    private readonly RowRing[] _later;
    private readonly T* _outside, _expectations, _thresholds;
    private readonly int _width;

    // The input row that the passes are in step with. It runs on past the last one to empty them.
    private int _clock;

    public ImpulseStage(Channel channel, ImpulseEstimator estimator, double strength)
        : base(ImpulsePlan.MostRadius, ImpulsePlan.MostRadius)
    {
        (_estimator, _plan, _width) = (estimator, new ImpulsePlan(channel.MaxValue, strength), channel.Width);
        _noisy = channel.ScratchRing(Lag + 1);
        _first = channel.ScratchRing(Lag - Border + 1);
        _later =
        [
            .. Enumerable.Range(0, ImpulsePlan.MostPasses - 1)
                .Select(following => following switch { 0 => 1, <= ImpulsePlan.MostWidePasses => 5, _ => 3 })
                .Select(channel.ScratchRing),
        ];
        var single = channel.ScratchRing(3);
        _expectations = (T*)single[0];
        _thresholds = (T*)single[1];
        _outside = (T*)single[2];
    }

    private int RowBytes => _width * sizeof(T);

    protected override void OnBegin()
    {
        _plan.Follow(_estimator.IsReady ? _estimator.Settled : default, _estimator.Range);
        new Span<T>(_outside - Border, _width + (2 * Border)).Fill(Lane.Truncate<T>(_plan.Range.Black + 1));
        _clock = 0;
    }

    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int i = 0; i < count; i++)
        {
            T* row = (T*)_noisy[_clock];
            Rows.Copy(input[i], row, RowBytes);
            if (_plan.Passes is [{ Kind: ImpulsePassKind.Mark }, ..])
            {
                Rows.Copy(_outside, row - Border, Border * sizeof(T));
                Rows.Copy(_outside, row + _width, Border * sizeof(T));
            }
            else if (!_plan.Passes.IsEmpty)
            {
                Mirror(row, _width);
            }

            Tick(int.MaxValue, output[Math.Max(_clock - Lag - RowsOut, 0)]);
        }
    }

    protected override void Finish(byte* output)
    {
        while (_clock <= RowsOut + Lag)
        {
            Tick(RowsIn, output);
        }
    }

    private void Tick(int height, byte* output)
    {
        var passes = _plan.Passes;
        int y = _clock++ - Lag + _plan.Radius;
        if (passes.IsEmpty && y >= 0)
        {
            Rows.Copy(_noisy[y], output, RowBytes);
        }

        for (int i = 0; i < passes.Length; i++)
        {
            y -= passes[i].Radius;
            if (y < 0 || y >= height)
            {
                continue;
            }

            bool isLast = i == passes.Length - 1;
            T* made = isLast && _width >= V.Count ? (T*)output : (T*)MadeBy(i)[y];
            if (passes[i].Kind == ImpulsePassKind.Mark)
            {
                Mark(y, height, made);
            }
            else
            {
                Run(passes[i], Around(i == 0 ? _noisy : MadeBy(i - 1), y, height), y, made);
            }

            if (!isLast)
            {
                Mirror(made, _width);
            }
            else if (made != output)
            {
                Rows.Copy(made, output, RowBytes);
            }
        }
    }

    private RowRing MadeBy(int pass) => pass == 0 ? _first : _later[_plan.Passes.Length - 1 - pass];

    private static FiveRows<T> Around(in RowRing ring, int y, int height) => new()
    {
        FarAbove = (T*)ring[Reflect(y - 2, height)],
        Above = (T*)ring[Reflect(y - 1, height)],
        Middle = (T*)ring[y],
        Below = (T*)ring[Reflect(y + 1, height)],
        FarBelow = (T*)ring[Reflect(y + 2, height)],
    };

    // Mirrored samples would count twice.
    private void Mark(int y, int height, T* made)
    {
        var rows = new FiveRows<T> { FarAbove = Row(-2), Above = Row(-1), Middle = Row(0), Below = Row(1), FarBelow = Row(2) };
        Sweep(new MarkKernel<T, V>(rows, Row(-3), Row(3), _plan), made);

        T* Row(int down) => (uint)(y + down) < (uint)height ? (T*)_noisy[y + down] : _outside;
    }

    private void Run(in ImpulsePass pass, in FiveRows<T> rows, int y, T* made)
    {
        T* noisy = (T*)_noisy[y], marked = (T*)_first[y];
        switch (pass.Kind)
        {
            case ImpulsePassKind.Fill:
                Sweep(new FillKernel<T, V>(rows), made);
                break;
            case ImpulsePassKind.LastFill:
                Sweep(new LastFillKernel<T, V>(rows, noisy, marked, pass, _plan), made);
                break;
            case ImpulsePassKind.Smooth:
                Sweep(new SmoothKernel<T, V>(rows, marked, _plan), made);
                break;
            case ImpulsePassKind.Sharpen:
                Sweep(new SharpenKernel<T, V>(rows, noisy, marked, pass, _plan), made);
                break;
            case ImpulsePassKind.Rough:
                Sweep(new RoughKernel<T, V>(rows, noisy, pass), made);
                break;
            case ImpulsePassKind.Replace:
                Sweep(new ExpectKernel<T, V>(rows, _thresholds, pass, _plan), _expectations);
                Sweep(new ReplaceKernel<T, V>(rows, noisy, _expectations, _thresholds), made);
                break;
            case ImpulsePassKind.Flip:
                Sweep(new ExpectKernel<T, V>(rows, _thresholds, pass, _plan), _expectations);
                Sweep(new FlipKernel<T, V>(rows, noisy, _expectations, _thresholds, _plan), made);
                break;
        }
    }

    private void Sweep<TKernel>(in TKernel kernel, T* made)
        where TKernel : struct, IPaddedKernel<V> => PaddedRowDriver.Sweep<T, V, TKernel>(kernel, made, _width);
}
