namespace Denoise.FixedPoint;

/// <summary>An <see cref="IStageFactory"/> for a filter that needs nothing but its settings.</summary>
internal interface IChannelFilter
{
    static abstract Stage Create<TSample, V>(Channel channel, Settings settings)
        where TSample : unmanaged
        where V : struct, ILanes<V>;
}

internal static class ChannelFilters
{
    /// <inheritdoc cref="Channel.Build"/>
    public static Stage Build<TFilter, TShallow, TDeep>(this Channel channel, Settings settings)
        where TFilter : struct, IChannelFilter
        where TShallow : unmanaged
        where TDeep : unmanaged => channel.Build<WithSettings<TFilter>, TShallow, TDeep>(new WithSettings<TFilter>(settings));

    private readonly struct WithSettings<TFilter>(Settings settings) : IStageFactory
        where TFilter : struct, IChannelFilter
    {
        public Stage Create<TSample, V>(Channel channel)
            where TSample : unmanaged
            where V : struct, ILanes<V> => TFilter.Create<TSample, V>(channel, settings);
    }
}
