namespace Denoise.FixedPoint;

/// <summary>One step of anisotropic diffusion: c + Σ d / (1 + (d/kappa)²) / 5 over the four nearest differences d.</summary>
/// <remarks>
/// What flows into a pixel flows out of its neighbour, so each row finds only its flows from the east and the south. 8-bit
/// samples look a flow up where it fits a byte, which gives the same result as dividing.
/// </remarks>
internal static class PeronaMalik
{
    public static IEnumerable<Step> Steps(Settings settings, FrameLayout layout) =>
    [
        strip => strip.EachChannel(channel => ByteDiffusion.Takes(channel, settings["kappa"])
            ? channel.Build<ByteDiffusion, byte, byte>(settings)
            : channel.Build<WideDiffusion, int, long>(settings)),
    ];
}

/// <summary>The flows into the pixels of a row, and those that went into the row above from this one.</summary>
internal readonly unsafe struct FlowRows(byte* east, byte* south, byte* southOfAbove)
{
    public readonly byte* East = east, South = south, SouthOfAbove = southOfAbove;
}

/// <summary>A kernel that adds up a pixel's four flows.</summary>
internal interface IFlowSum<V> : IWindowKernel<V>
    where V : struct, ILanes<V>
{
    FlowRows Flows { set; }
}

/// <summary>Finds a row's flows with one kernel, and adds them up with another.</summary>
/// <param name="channel">What is filtered.</param>
/// <param name="flows">Writes the flow from the east to the output row, and that from the south to the second output row.</param>
/// <param name="noFlow">The byte that fills a flow of 0.</param>
internal sealed unsafe class DiffusionStage<VFlow, TFlows, V, TSum>(Channel channel, TFlows flows, byte noFlow)
    : WindowStage<V, TSum>(channel, default)
    where VFlow : struct, ILanes<VFlow>
    where TFlows : struct, IWindowKernel<VFlow>
    where V : struct, ILanes<V>
    where TSum : struct, IFlowSum<V>
{
    private readonly int _width = channel.Width;
    private readonly RowRing _east = new(channel.Memory, depth: 1, channel.Width * FlowBytes, marginBytes: FlowBytes);
    private readonly RowRing _south = new(channel.Memory, depth: 2, channel.Width * FlowBytes);

    private static int FlowBytes => VFlow.Bits / 8;

    // Nothing flows across the left or the top edge.
    protected override void OnBegin()
    {
        new Span<byte>(_east[0] - FlowBytes, FlowBytes).Fill(noFlow);
        new Span<byte>(_south[1], _width * FlowBytes).Fill(noFlow);
    }

    protected override void Sweep(in WindowRows rows, int y, int count)
    {
        RowDriver<VFlow, TFlows>.Run(
            flows, rows with { Output = _east[0], SecondOutput = _south[y] }, _width, 0, _width, FlowBytes);
        Kernel.Flows = new(_east[0], _south[y], _south[y + 1]);
        base.Sweep(rows, y, count);
    }
}
