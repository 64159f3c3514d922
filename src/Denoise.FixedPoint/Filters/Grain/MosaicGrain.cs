namespace Denoise.FixedPoint;

/// <summary>
/// The grain of a Bayer mosaic as a whole. A mosaic is a grey picture at full size plus two kinds of chroma that alternate from
/// site to site. The chroma is cleaned at half size and taken out, and the grain of what is left is the mosaic's. Stars and edges
/// then show in all four sites at once.
/// </summary>
internal sealed unsafe class MosaicGrain<TSample, TKept, V> : IGrainFinder
    where TSample : unmanaged
    where TKept : unmanaged
    where V : struct, ILanes<V>
{
    /// <summary>In cells: a tap to split and to spread the chroma, its pyramid, and that of the luma.</summary>
    public const int Reach = 2 + Octaves.Reach + ((Octaves.Reach + 2) / 2);

    private readonly SampleRows<TSample, TKept, V> _samples;
    private readonly GrainPlan _plan;
    private readonly RowShape _whole;
    private readonly PlaneHeight _cellRows = new();
    private readonly bool _startsGreen;
    private readonly Interleaver _interleaver, _doubler;

    // Rows of the even and the odd columns: on their way to be woven, and after the grain is split. Then two spare rows.
    private readonly Rows _separated;
    private readonly short* _wholeGains;

    private readonly Sensitivity<V> _chromaSensitivity, _lumaSensitivity;
    private readonly CleanChroma _chessboard, _lattice;
    private readonly GrainPyramid<V> _luma;
    private WorkingScale<TSample, TKept, V> _scale;

    public MosaicGrain(SampleRows<TSample, TKept, V> samples, GrainPlan plan)
    {
        var (first, cells) = (samples.Colors[0], samples.Shape);
        (_samples, _plan, _startsGreen) = (samples, plan, first.Strip.Format.BayerOrder![0] == 'G');
        _whole = new RowShape(samples.Widths.Sum(), first.Memory);
        _separated = cells.Allocate(5);
        _interleaver = new Interleaver([0, 1], sizeof(short), cells.Bytes);
        _doubler = new Interleaver([0, 1], sizeof(short), channelPitch: 0);

        var gains = samples.Gains;
        _wholeGains = gains is null ? null : (short*)_whole.Allocate(1)[0];
        _chromaSensitivity = new(cells, _cellRows, plan, gains is null ? null : row => gains[2 * row], first.Origin);
        _lumaSensitivity = new(_whole, samples.Height, plan, gains is null ? null : WholeGains, 2 * first.Origin, cellShift: 1);

        var scratch = new ShrinkScratch(_whole);
        _chessboard = new CleanChroma(this, MosaicPart.Chessboard, scratch);
        _lattice = new CleanChroma(this, MosaicPart.Lattice, scratch);
        _luma = new GrainPyramid<V>(_whole, new LumaRows(this), scratch, _lumaSensitivity, [_lumaSensitivity]);
    }

    /// <summary>
    /// The luma's look-ahead, that of the chroma in rows of cells, and a row to split and to spread the chroma.
    /// </summary>
    public static int Lag => (3 * Octaves.LookAhead(0)) + 2;

    public int WorkingBits => 15;

    public void Start(WorkingRange working)
    {
        _scale = new(working, _samples.FractionBits);
        FollowHeight();
        _chromaSensitivity.Begin(working);
        _lumaSensitivity.Begin(working, MosaicLuma<TSample, TKept, V>.Bias);

        // The lattice is two bands added up.
        double scale = Math.ScaleB(1, working.Shift);
        double chroma = scale * GrainTuning.MosaicChromaBoost * Octaves.WhiteGain(0, Tap.Curve, Tap.Curve);
        _chessboard.Start(chroma);
        _lattice.Start(chroma * Math.Sqrt(2));
        _luma.Start(_plan, scale);
    }

    public void Find(int y)
    {
        FollowHeight();
        _interleaver.Split((byte*)(_luma[y] + RowShape.Margin), _separated[2], _whole.Width);
    }

    public short* GrainOf(int y, int color) => (short*)_separated[2 + color];

    private void FollowHeight() => _cellRows.Rows = ((_samples.Height.Rows - 1) / 2) + 1;

    private short* WholeGains(int y)
    {
        _doubler.Weave((byte*)(_samples.Gains![y] + RowShape.Margin), (byte*)(_wholeGains + RowShape.Margin), _whole.Width);
        _whole.Mirror(_wholeGains);
        return _wholeGains;
    }

    private void Split(int row, MosaicPart part, short* target)
    {
        TKept* above = _samples[(2 * row) - 1, 0], centre = _samples[2 * row, 0], below = _samples[(2 * row) + 1, 0];
        var kernel = new MosaicSplit<TSample, TKept, V>(
            above + RowShape.Margin, centre + RowShape.Margin, below + RowShape.Margin, (nint)(_samples[2 * row, 1] - centre),
            _scale, part, _startsGreen);
        Sweep(kernel, target + RowShape.Margin);
        _samples.Shape.Mirror(target);
    }

    private void Sweep<TKernel>(in TKernel kernel, short* target)
        where TKernel : struct, IPaddedKernel<V> =>
            PaddedRowDriver.Sweep<short, V, TKernel>(kernel, target, _samples.Shape.Width);

    private sealed class NoisyChroma(MosaicGrain<TSample, TKept, V> owner, MosaicPart part)
        : PictureRows(owner._samples.Shape, owner._cellRows)
    {
        // The chessboard is always asked for first, so it brings the brightness for both.
        protected override int Make(int y)
        {
            owner.Split(y, part, (short*)Slot(y));
            if (part == MosaicPart.Chessboard && y % 4 == 0)
            {
                owner.Split(y, MosaicPart.Brightness, (short*)owner._separated[4]);
                owner._chromaSensitivity.Make(y, (short*)owner._separated[4]);
            }

            return y + 1;
        }
    }

    private sealed class CleanChroma : PictureRows
    {
        private readonly GrainPlan _plan;
        private readonly NoisyChroma _noisy;
        private readonly GrainPyramid<V> _pyramid;

        public CleanChroma(MosaicGrain<TSample, TKept, V> owner, MosaicPart part, ShrinkScratch scratch)
            : base(owner._samples.Shape, owner._cellRows, depth: 2)
        {
            (_plan, _noisy) = (owner._plan, new NoisyChroma(owner, part));
            _pyramid = new(Shape, _noisy, scratch, owner._chromaSensitivity, []);
        }

        public void Start(double scale)
        {
            Restart(0);
            _pyramid.Start(_plan, scale);
        }

        /// <summary>The rows on both sides of a row of the mosaic.</summary>
        public ChromaRowPair<V> Around(int y) =>
            new((short*)this[y / 2] + RowShape.Margin, (short*)this[(y + 1) / 2] + RowShape.Margin);

        protected override int Make(int y)
        {
            short* grain = _pyramid[y];
            PaddedRowDriver.Sweep<short, V, Difference>(new((short*)_noisy[y], grain), (short*)Slot(y), Shape.Length);
            Shape.Mirror((short*)Slot(y));
            return y + 1;
        }
    }

    private readonly struct Difference(short* noisy, short* grain) : IPaddedKernel<V>
    {
        [MethodImpl(AggressiveInlining)]
        public V At(nint x) => V.Load(noisy + x) - V.Load(grain + x);
    }

    private sealed class LumaRows(MosaicGrain<TSample, TKept, V> owner) : PictureRows(owner._whole, owner._samples.Height)
    {
        protected override int Make(int y)
        {
            ChromaRowPair<V> chessboard = owner._chessboard.Around(y), lattice = owner._lattice.Around(y);
            int down = 1 - (y % 2 * 2);
            for (int parity = 0, along = 1; parity < 2; parity++, along = -1)
            {
                var kernel = new MosaicLuma<TSample, TKept, V>(
                    owner._samples[y, parity] + RowShape.Margin, owner._scale, chessboard, lattice, parity,
                    chessboardSign: along * down, latticeSign: (along + (owner._startsGreen ? -down : down)) / 2);
                owner.Sweep(kernel, (short*)owner._separated[parity]);
            }

            owner._interleaver.Weave(owner._separated[0], (byte*)((short*)Slot(y) + RowShape.Margin), Shape.Width);
            Shape.Mirror((short*)Slot(y));
            return y + 1;
        }
    }
}
