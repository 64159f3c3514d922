using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Denoise.FixedPoint;

/// <summary>Work in a few independent parts.</summary>
internal interface IDividedWork
{
    void Run(int part);
}

/// <summary>Persistent threads that share the parts of a job with the caller, without allocating.</summary>
/// <remarks>
/// Each thread keeps to its own part, whose rows are in its cache. The caller takes any part that is unclaimed when it has done
/// its own, so a worker that is asleep or starved costs next to nothing.
/// </remarks>
internal sealed class WorkerPool : IDisposable
{
    // Long enough to bridge the gap between two batches of a frame, short enough to sleep between frames.
    private static readonly long SpinTicks = Stopwatch.Frequency / 20_000;

    private readonly Worker[] _workers;

    public WorkerPool(int threads) => _workers = [.. Enumerable.Range(1, threads - 1).Select(part => new Worker(part))];

    public void Run(IDividedWork work, int parts)
    {
        var helpers = _workers.AsSpan(0, parts - 1);
        foreach (var worker in helpers)
        {
            worker.Offer(work);
        }

        // Workers use the caller's memory, so none may be running when this returns or throws.
        var failure = Attempt(work, 0);
        foreach (var worker in helpers)
        {
            worker.RunIfUnclaimed();
        }

        foreach (var worker in helpers)
        {
            failure = worker.Join() ?? failure;
        }

        failure?.Throw();
    }

    public void Dispose()
    {
        foreach (var worker in _workers)
        {
            worker.Dispose();
        }
    }

    private static ExceptionDispatchInfo? Attempt(IDividedWork work, int part)
    {
        try
        {
            work.Run(part);
            return null;
        }
        catch (Exception failure)
        {
            return ExceptionDispatchInfo.Capture(failure);
        }
    }

    private sealed class Worker : IDisposable
    {
        private readonly int _part;
        private readonly Thread _thread;
        private readonly Signal _offered = new();
        private readonly Signal _done = new();
        private IDividedWork? _unclaimed;
        private ExceptionDispatchInfo? _failure;
        private bool _ranOnCaller;
        private volatile bool _stopping;

        public Worker(int part)
        {
            _part = part;
            _thread = new Thread(Serve, maxStackSize: 1 << 20) { IsBackground = true, Name = $"denoise-{part}" };
            _thread.Start();
            _done.Wait();
        }

        public void Offer(IDividedWork work)
        {
            Volatile.Write(ref _unclaimed, work);
            _offered.Set();
        }

        public void RunIfUnclaimed() => _ranOnCaller = TryRun();

        public ExceptionDispatchInfo? Join()
        {
            if (!_ranOnCaller)
            {
                _done.Wait();
            }

            return _failure;
        }

        public void Dispose()
        {
            _stopping = true;
            _offered.Set();
            _thread.Join();
            _offered.Dispose();
            _done.Dispose();
        }

        private bool TryRun()
        {
            if (Interlocked.Exchange(ref _unclaimed, null) is not { } work)
            {
                return false;
            }

            _failure = Attempt(work, _part);
            return true;
        }

        private void Serve()
        {
            _offered.Rehearse();
            _done.Set();
            for (_offered.Wait(); !_stopping; _offered.Wait())
            {
                if (TryRun())
                {
                    _done.Set();
                }
            }
        }
    }

    /// <summary>A flag that one thread raises and another takes, spinning briefly before it sleeps.</summary>
    private sealed class Signal : IDisposable
    {
        private const int Clear = 0, Raised = 1, Sleeping = 2;

        private readonly AutoResetEvent _wake = new(initialState: false);
        private int _state;

        public Signal() => Rehearse();

        /// <summary>A thread's first wait allocates inside the runtime. This gets it over with.</summary>
        public void Rehearse() => _wake.WaitOne(0);

        public void Set()
        {
            if (Interlocked.Exchange(ref _state, Raised) == Sleeping)
            {
                _wake.Set();
            }
        }

        public void Wait()
        {
            long until = Stopwatch.GetTimestamp() + SpinTicks;
            while (Volatile.Read(ref _state) != Raised && Stopwatch.GetTimestamp() < until)
            {
                Thread.SpinWait(1);
            }

            if (Interlocked.CompareExchange(ref _state, Sleeping, Clear) == Clear)
            {
                _wake.WaitOne();
            }

            Interlocked.Exchange(ref _state, Clear);
        }

        public void Dispose() => _wake.Dispose();
    }
}
