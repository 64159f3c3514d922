using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using EdgeDenoise.Verifying;
using OpenCvSharp;
using Perfolizer.Horology;

namespace Benchmarks;

/// <summary>Our library under the JIT and its peers, in one process and on the very same memory.</summary>
public class FrameBenchmark
{
    private static BenchFrame? _frame;
    private static string? _frameNoise;

    private IDisposable[] _resources = [];
    private Action _run = () => { };

    public static IEnumerable<Trial> Trials { get; private set; } = [];

    [ParamsSource(nameof(Trials))]
    public required Trial Trial { get; set; }

    /// <summary>The median milliseconds a frame of each case.</summary>
    public static Dictionary<Trial, double> Measure(IEnumerable<Trial> trials, string artifacts)
    {
        Trials = trials;
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithUnrollFactor(1).WithEvaluateOverhead(false)
            .WithMinInvokeCount(1).WithIterationTime(TimeInterval.FromMilliseconds(40)).WithWarmupCount(1).WithIterationCount(7);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(artifacts);
        return BenchmarkRunner.Run<FrameBenchmark>(config).Reports.ToDictionary(
            report => (Trial)report.BenchmarkCase.Parameters[nameof(Trial)],
            report =>
                (report.ResultStatistics ?? throw new InvalidOperationException($"{report.BenchmarkCase} failed.")).Median / 1e6);
    }

    [GlobalSetup]
    public unsafe void Prepare()
    {
        if (_frame?.Layout != Trial.Layout || _frameNoise != Trial.Noise)
        {
            (_frame, _frameNoise) = (new BenchFrame(Trial.Layout, NoiseChain.Parse(Trial.Noise)), Trial.Noise);
        }

        var frame = _frame;
        if (Trial.IsPeer)
        {
            Cv2.SetNumThreads(Trial.Threads);
            Mat source = Wrap(frame.Noisy), target = Wrap(frame.Output);
            (_run, _resources) = (Peers.For(Trial.Subject, source, target), [source, target]);
            return;
        }

        var denoiser = new Denoiser(Trial.Layout, Filter.Parse(Trial.Subject), new DenoiserOptions { Threads = Trial.Threads });
        (_run, _resources) = (() => denoiser.Process(frame.Noisy, frame.Output), [denoiser]);

        Mat Wrap(Span<byte> pinned)
        {
            fixed (byte* start = pinned)
            {
                return Mat.FromPixelData(
                    Trial.Height, Trial.Width, Trial.Bits == 8 ? MatType.CV_8UC1 : MatType.CV_16UC1, (nint)start);
            }
        }
    }

    [Benchmark]
    public void Frame() => _run();

    [GlobalCleanup]
    public void Release() => Array.ForEach(_resources, resource => resource.Dispose());
}
