using Denoise.FixedPoint;

namespace EdgeDenoise.Frames;

/// <summary>
/// Whole frames on their way from one thread to another. The writer never has to wait: with no room left, it takes the place
/// of the oldest frame that is still unread. Nothing is allocated after the start.
/// </summary>
internal sealed class FrameQueue : IDisposable
{
    private readonly Stack<Slot> _free;
    private readonly Queue<Slot> _unread;
    private readonly AutoResetEvent _written = new(false), _freed = new(false);
    private Slot? _writing, _reading;

    // It is held for a few instructions, and unlike a Lock it allocates nothing when two threads meet.
    private SpinLock _gate = new(enableThreadOwnerTracking: false);

    /// <summary>Holds two frames. Small frames get more room, up to a megabyte and a quarter of a second.</summary>
    public FrameQueue(FrameLayout layout, Ratio? rate)
    {
        const int SpareBytes = 1 << 20, MostSpareFrames = 16;
        const double SpareSeconds = 0.25;
        double spare = Math.Min(SpareBytes / layout.FrameBytes, SpareSeconds * (rate?.Value ?? 30));
        int count = 2 + (int)Math.Min(spare, MostSpareFrames);
        _free = new(Enumerable.Range(0, count).Select(_ => new Slot(new Frame(layout))));
        _unread = new(count);
    }

    /// <summary>The frames that were overwritten unread.</summary>
    public long Dropped { get; private set; }

    /// <summary>For the writer: whether a frame can be written without dropping one, now or within the time.</summary>
    public bool WaitForRoom(int milliseconds) => _free.Count > 0 || (_freed.WaitOne(milliseconds) && _free.Count > 0);

    /// <summary>The frame to fill. One that was begun and never ended is given again.</summary>
    public Frame BeginWrite(TimeSpan time)
    {
        Enter();
        if (_writing is null && !_free.TryPop(out _writing))
        {
            _writing = _unread.Dequeue();
            Dropped++;
        }

        _gate.Exit();
        _writing.Time = time;
        return _writing.Frame;
    }

    public void EndWrite()
    {
        Enter();
        _unread.Enqueue(_writing!);
        _writing = null;
        _gate.Exit();
        _written.Set();
    }

    /// <summary>Lets go of the frame that was read last, and returns the oldest unread one, or null if there is none.</summary>
    public Slot? Read()
    {
        Enter();
        if (_reading is not null)
        {
            _free.Push(_reading);
        }

        _ = _unread.TryDequeue(out _reading);
        _gate.Exit();
        _freed.Set();
        return _reading;
    }

    /// <summary>For the reader: waits until a frame may have come.</summary>
    public void WaitForFrame(int milliseconds) => _written.WaitOne(milliseconds);

    public void Dispose()
    {
        _written.Dispose();
        _freed.Dispose();
    }

    private void Enter()
    {
        bool taken = false;
        _gate.Enter(ref taken);
    }

    internal sealed class Slot(Frame frame)
    {
        public Frame Frame => frame;

        public TimeSpan Time { get; set; }
    }
}
