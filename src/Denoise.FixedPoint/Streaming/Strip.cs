namespace Denoise.FixedPoint;

/// <summary>
/// One thread's part of one stored plane, as filters see it: rows of unpacked channels side by side. It puts a filter's stages
/// together.
/// </summary>
internal sealed class Strip
{
    private readonly EstimatorSet _estimators;
    private readonly RowCodec _codec;
    private readonly Dictionary<(char, int), int> _shared = [];
    private readonly List<int> _reaches = [];
    private int _step;

    public Strip(
        FrameLayout layout, int plane, StripColumns columns, LaneWidth lanes, WorkingMemory memory, EstimatorSet estimators)
    {
        (Layout, Plane, Columns, Lanes, Memory, _estimators) = (layout, plane, columns, lanes, memory, estimators);
        _codec = new RowCodec(layout.Format, plane, columns.Width, memory);
    }

    public FrameLayout Layout { get; }

    public int Plane { get; }

    public StripColumns Columns { get; }

    public LaneWidth Lanes { get; }

    public WorkingMemory Memory { get; }

    /// <summary>For interlaced video, the field being built: its row y is the plane's row 2y + Field. Otherwise 0.</summary>
    public int Field { get; private set; }

    /// <summary>The frame columns at each false edge that the steps built so far get wrong.</summary>
    public int SpoiltColumns { get; private set; }

    /// <summary>The reach of each step that was built, in frame columns.</summary>
    public IReadOnlyList<int> StepReaches => _reaches;

    public PixelFormat Format => Layout.Format;

    public PlaneFormat Stored => Format.Planes[Plane];

    /// <summary>Bytes from one channel of a row to the next.</summary>
    public int ChannelPitch => _codec.ChannelPitch;

    /// <summary>The bytes of a row of all channels.</summary>
    public int RowBytes => _codec.SeparatedBytes;

    /// <summary>A stage for each channel alone. A mosaic has four. Alpha goes round.</summary>
    public Stage EachChannel(Func<Channel, Stage> create)
    {
        return Format.Model == ColorModel.Bayer ? new AlternatingStage(Row(0), Row(1)) : Row(0);

        Stage Row(int parity)
        {
            Channel[] colors = [.. Colors(parity)];
            Stage?[] stages = [.. colors.Select(channel => channel.Width > 0 ? create(channel) : null)];
            int reach = colors.Zip(stages, (channel, stage) => channel.Step * (stage?.Reach ?? 0)).Max();
            return Beside(stages, reach / colors[0].Step);
        }
    }

    /// <summary>One stage for R, G and B together, which it finds <see cref="ChannelPitch"/> apart. Alpha goes round.</summary>
    public Stage AllColors(Stage stage) => Beside([stage, null, null], stage.Reach);

    /// <summary>The channels of a row, alpha left out.</summary>
    public IEnumerable<Channel> Colors(int rowParity = 0) =>
        Stored.Channels.Where(name => name != PlaneFormat.Alpha).Select(name => new Channel(this, name, rowParity));

    /// <summary>Unpacking, every step of a filter, and packing. Writes only the columns that the strip owns.</summary>
    /// <param name="steps">The filter.</param>
    /// <param name="reaches">
    /// The <see cref="StepReaches"/> of another strip, or none. With them, later steps get less of a halo.
    /// </param>
    public Stage Assemble(IReadOnlyList<Step> steps, IReadOnlyList<int> reaches)
    {
        var stage = steps.Count == 0 || Stored.Channels == "A" ? new DelayStage(0, _codec.StoredBytes, Memory)
            : Layout.Interlaced ? new AlternatingStage(AssembleField(steps, reaches, 0), AssembleField(steps, reaches, 1))
            : AssembleField(steps, reaches, 0);
        int start = ByteAt(Columns.First), first = ByteAt(Columns.OwnedFirst) - start, end = ByteAt(Columns.OwnedEnd) - start;
        if (end - first == _codec.StoredBytes || stage.TryCrop(first, end))
        {
            return stage;
        }

        var crop = new DelayStage(0, _codec.StoredBytes, Memory);
        crop.TryCrop(first, end);
        return ChainStage.Of([stage, crop], _codec.StoredBytes, Memory);
    }

    /// <summary>A stage's reach, which counts samples of the row's first channel, in frame columns.</summary>
    public int ReachInColumns(Stage stage) => stage.Reach * Stored.ChannelStep(Stored.Channels[0]);

    /// <summary>Where a frame column starts in a stored row.</summary>
    public int ByteAt(int column) => Format.RowBytes(Plane, column);

    public T Share<T>(Channel channel, Func<T> create)
        where T : Estimator
    {
        var site = (channel.Name, channel.RowParity);
        int ordinal = _shared[site] = _shared.GetValueOrDefault(site) + 1;
        return _estimators.Share(new EstimatorSite(_step, channel.Name, channel.RowParity, ordinal), create);
    }

    public T? OfLuma<T>()
        where T : Estimator => _estimators.OfLuma<T>(_step);

    public T? Before<T>(Channel channel)
        where T : Estimator => _estimators.Before<T>(new(_step, channel.Name, channel.RowParity, 0));

    private Stage AssembleField(IReadOnlyList<Step> steps, IReadOnlyList<int> reaches, int field)
    {
        (Field, SpoiltColumns) = (field, 0);
        List<Stage> stages = [];
        _reaches.Clear();
        int reachLeft = reaches.Sum();
        for (_step = 0; _step < steps.Count; _step++)
        {
            _shared.Clear();

            // Unpacked channels lie at a pitch that follows the strip's width, so only plain rows can be narrowed.
            stages.Add(Build(steps[_step], reaches.Count > 0 && _codec.IsIdentity ? Columns.Within(reachLeft) : Columns));
            _reaches.Add(ReachInColumns(stages[^1]));
            SpoiltColumns += _reaches[^1];
            reachLeft -= _reaches[^1];
        }

        Stage[] all = _codec.IsIdentity
            ? [.. stages]
            : [new CodecStage(_codec, unpack: true), .. stages, new CodecStage(_codec, unpack: false)];
        return LongChainStage.Of(all, _codec.IsIdentity ? 0 : 1, _estimators, Layout.PlaneHeight(Plane), RowBytes, Memory);
    }

    private Stage Build(Step step, StripColumns columns)
    {
        if (columns == Columns)
        {
            return step(this);
        }

        int inset = Math.Max(columns.First - Columns.First, Columns.End - columns.End);
        var narrower = new Strip(Layout, Plane, columns, Lanes, Memory, _estimators)
        {
            _step = _step,
            Field = Field,
            SpoiltColumns = Math.Max(0, SpoiltColumns - inset),
        };
        return new InsetStage(step(narrower), ByteAt(columns.First) - ByteAt(Columns.First));
    }

    private Stage Beside(Stage?[] colors, int reach)
    {
        if (Stored.Channels[^1] == PlaneFormat.Alpha)
        {
            colors = [.. colors, new DelayStage(colors[0]!.Lag, new Channel(this, PlaneFormat.Alpha).RowBytes, Memory)];
        }

        return colors.Length == 1 ? colors[0]! : new SideBySideStage(colors, ChannelPitch, ChannelPitch, reach);
    }
}
