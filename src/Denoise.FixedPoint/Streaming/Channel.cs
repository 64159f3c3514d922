namespace Denoise.FixedPoint;

/// <summary>One channel of one strip: all that a stage needs to know to be built.</summary>
/// <param name="Strip">The strip of the stored plane.</param>
/// <param name="Name">Y (also grey), U, V, R, G, B, or E and O for a mosaic's even and odd columns.</param>
/// <param name="RowParity">For a mosaic, 0 on its even rows and 1 on its odd ones. Otherwise 0.</param>
internal sealed record Channel(Strip Strip, char Name, int RowParity = 0)
{
    public WorkingMemory Memory => Strip.Memory;

    public int MaxValue => Strip.Format.MaxValue;

    public int SampleBytes => Strip.Format.SampleBytes;

    /// <summary>The frame columns from one sample to the next.</summary>
    public int Step => Strip.Stored.ChannelStep(Name);

    /// <summary>The samples in a row, halos included.</summary>
    public int Width => Strip.Stored.ChannelWidth(Name, Strip.Columns.Width);

    public int RowBytes => Width * SampleBytes;

    /// <summary>Which of the whole channel's columns is this strip's column 0.</summary>
    public int Origin => Strip.Columns.First / Step;

    /// <summary>The first column that counts toward a tally. Every column of the frame is owned by exactly one strip.</summary>
    public int OwnedFirst => Strip.Stored.ChannelWidth(Name, Strip.Columns.OwnedFirst) - Origin;

    public int OwnedEnd => Strip.Stored.ChannelWidth(Name, Strip.Columns.OwnedEnd) - Origin;

    /// <summary>The last few rows of this channel, with room on both sides for a border.</summary>
    public RowRing PaddedRing(int depth) => PaddedRows.Ring(Memory, depth, RowBytes);

    /// <summary>The same, for rows that are written in each pass before they are read.</summary>
    public RowRing ScratchRing(int depth) => PaddedRows.Ring(Memory, depth, RowBytes, isScratch: true);

    /// <summary>An amplitude on the 8-bit scale in native levels.</summary>
    public double Levels(double amplitude) => amplitude * MaxValue / 255;

    /// <summary>
    /// Builds on lanes of <typeparamref name="TShallow"/> for byte samples, else of <typeparamref name="TDeep"/>.
    /// </summary>
    public Stage Build<TFactory, TShallow, TDeep>(TFactory factory)
        where TFactory : struct, IStageFactory
        where TShallow : unmanaged
        where TDeep : unmanaged =>
        SampleBytes == 1 ? BuildOn<TFactory, byte, TShallow>(factory) : BuildOn<TFactory, ushort, TDeep>(factory);

    /// <summary>The estimator that this channel's stage shares with its twins in the other strips.</summary>
    public T Share<T>(Func<T> create)
        where T : Estimator => Strip.Share(this, create);

    /// <summary>For U and V, the estimator that the same step shares for luma. It is updated before theirs.</summary>
    public T? OfLuma<T>()
        where T : Estimator => Name is 'U' or 'V' ? Strip.OfLuma<T>() : null;

    // The tests of the processor let a native build drop the widths that it can never run.
    private Stage BuildOn<TFactory, TSample, TLane>(TFactory factory)
        where TFactory : struct, IStageFactory
        where TSample : unmanaged
        where TLane : unmanaged =>
        LaneWidths.Has512 && Strip.Lanes == LaneWidth.Bits512 ? factory.Create<TSample, Lanes512<TLane>>(this)
        : LaneWidths.Has256 && Strip.Lanes == LaneWidth.Bits256 ? factory.Create<TSample, Lanes256<TLane>>(this)
        : LaneWidths.Has128 && Strip.Lanes == LaneWidth.Bits128 ? factory.Create<TSample, Lanes128<TLane>>(this)
        : factory.Create<TSample, Lanes1<TLane>>(this);
}
