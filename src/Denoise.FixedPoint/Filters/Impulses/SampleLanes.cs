namespace Denoise.FixedPoint;

/// <summary>Builds something that works on lanes as wide as the samples, from state that settings cannot carry.</summary>
internal interface ISampleLanesFactory<out TResult>
{
    TResult Create<T, V>()
        where T : unmanaged
        where V : struct, ILanes<V>;
}

internal static class SampleLanes
{
    public static TResult BuildFor<TFactory, TResult>(TFactory factory, Channel channel)
        where TFactory : struct, ISampleLanesFactory<TResult> => channel.SampleBytes == 1
        ? Build<TFactory, TResult, byte>(factory, channel.Strip.Lanes)
        : Build<TFactory, TResult, ushort>(factory, channel.Strip.Lanes);

    private static TResult Build<TFactory, TResult, T>(TFactory factory, LaneWidth lanes)
        where TFactory : struct, ISampleLanesFactory<TResult>
        where T : unmanaged =>
        LaneWidths.Has512 && lanes == LaneWidth.Bits512 ? factory.Create<T, Lanes512<T>>()
        : LaneWidths.Has256 && lanes == LaneWidth.Bits256 ? factory.Create<T, Lanes256<T>>()
        : LaneWidths.Has128 && lanes == LaneWidth.Bits128 ? factory.Create<T, Lanes128<T>>()
        : factory.Create<T, Lanes1<T>>();
}
