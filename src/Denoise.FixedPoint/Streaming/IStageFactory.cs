namespace Denoise.FixedPoint;

/// <summary>Builds a stage for whichever sample and lane types the format and the processor call for.</summary>
internal interface IStageFactory
{
    Stage Create<TSample, V>(Channel channel)
        where TSample : unmanaged
        where V : struct, ILanes<V>;
}
