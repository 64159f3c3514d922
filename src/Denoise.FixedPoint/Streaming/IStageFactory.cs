namespace Denoise.FixedPoint;

/// <summary>Builds a stage for whichever sample and lane types the format and the processor call for.</summary>
internal interface IStageFactory
{
    Stage Create<TSample, V>(Channel channel)
        where TSample : unmanaged
        where V : struct, ILanes<V>;
}

/// <summary>The same, for a filter that needs nothing but its settings.</summary>
internal interface IChannelFilter
{
    static abstract Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>;
}

internal readonly struct WithSettings<TFilter>(Settings settings) : IStageFactory
    where TFilter : struct, IChannelFilter
{
    public Stage Create<TSample, V>(Channel channel)
        where TSample : unmanaged
        where V : struct, ILanes<V> => TFilter.Create<TSample, V>(channel, settings);
}
