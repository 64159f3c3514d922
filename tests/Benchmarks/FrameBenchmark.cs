using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Denoise.FixedPoint;
using OpenCvSharp;
using Perfolizer.Horology;

namespace Benchmarks;

/// <summary>Our library and its peers, in one process and on the very same memory.</summary>
public class FrameBenchmark
{
    private static readonly Dictionary<(FrameLayout Layout, string Noise, int Number), Mat> Frames = [];

    private IDisposable[] _resources = [];
    private Action _run = () => { };

    public static IEnumerable<Trial> Trials { get; private set; } = [];

    [ParamsSource(nameof(Trials))]
    public required Trial Trial { get; set; }

    /// <summary>The milliseconds a frame of each trial.</summary>
    internal static Dictionary<Trial, double> Measure(IEnumerable<Trial> trials, Effort effort, string artifacts)
    {
        Trials = [.. trials.Distinct()];
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithUnrollFactor(1).WithEvaluateOverhead(false)
            .WithMinInvokeCount(1).WithIterationTime(TimeInterval.FromMilliseconds(effort.Milliseconds)).WithGcForce(false)
            .WithWarmupCount(1).WithIterationCount(effort.Iterations);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(artifacts);
        return Enumerable.Range(0, effort.Rounds).SelectMany(_ => BenchmarkRunner.Run<FrameBenchmark>(config).Reports)
            .GroupBy(
                report => (Trial)report.BenchmarkCase.Parameters[nameof(Trial)],
                report => report.ResultStatistics ?? throw new InvalidOperationException($"{report.BenchmarkCase} failed."))
            .ToDictionary(rounds => rounds.Key, rounds => rounds.Min(round => round.Median) / 1e6);
    }

    [GlobalSetup]
    public void Prepare()
    {
        Mat[] sources = [.. Enumerable.Range(0, Trial.Subject == "video" ? Scene.DistinctFrames : 1).Select(Source)];
        var target = sources[0].Clone();
        if (Trial.IsPeer)
        {
            Cv2.SetNumThreads(Trial.Threads);
            (_run, _resources) = (Peers.For(Trial.Subject, sources[0], target), [target]);
            return;
        }

        var denoiser = new Denoiser(Trial.Layout, Filter.Parse(Trial.Subject), new DenoiserOptions { Threads = Trial.Threads });
        var (frames, output, length) = (Array.ConvertAll(sources, source => source.Data), target.Data, Trial.Layout.FrameBytes);
        int number = 0;
        _run = () => denoiser.Process(Bytes(frames[number++ % frames.Length], length), Bytes(output, length));
        _resources = [denoiser, target];

        // The first frame is also surveyed, and a temporal filter takes a few more to settle.
        Array.ForEach(sources, _ => _run());
    }

    [Benchmark]
    public void Frame() => _run();

    [GlobalCleanup]
    public void Release() => Array.ForEach(_resources, resource => resource.Dispose());

    private static unsafe Span<byte> Bytes(nint start, long length) => new((void*)start, (int)length);

    private Mat Source(int number)
    {
        var key = (Trial.Layout, Trial.Noise, number);
        if (!Frames.TryGetValue(key, out var frame))
        {
            Frames[key] = frame = new Mat(Trial.Height, Trial.Width, Trial.Bits == 8 ? MatType.CV_8UC1 : MatType.CV_16UC1);
            Scene.Draw(Bytes(frame.Data, Trial.Layout.FrameBytes), Trial.Layout, Trial.Noise, number);
        }

        return frame;
    }
}
