namespace EdgeDenoise.Rig;

/// <summary>Segments and viewers leave a little garbage. Left alone, the collector waits until it is tens of megabytes.</summary>
internal sealed class GarbageLimit
{
    private const long Bytes = 1 << 20;

    private long _collectedAt;

    public void Tick()
    {
        if (GC.GetTotalAllocatedBytes() - _collectedAt > Bytes)
        {
            GC.Collect();
            _collectedAt = GC.GetTotalAllocatedBytes();
        }
    }
}
