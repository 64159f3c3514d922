using System.Diagnostics;
using Denoise.FixedPoint;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Measuring;

/// <summary>The median time of a frame, and the filter's working memory.</summary>
internal readonly record struct Timing(Filter Filter, double Milliseconds, long WorkingBytes);

/// <summary>A noisy photograph in memory and room for its output, both aligned as a camera's buffers are.</summary>
internal sealed unsafe class BenchFrame
{
    private const int TileSide = 512;

    // A history of fewer different frames would match each of them better than a camera's does.
    private const int VideoTileSide = 256, VideoFrames = 24;

    private const int LeastFrames = 3, MostFrames = 10_000;

    // The JIT takes a few tenths of a second to settle on its final code.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.3), Duration = TimeSpan.FromSeconds(0.5);

    private readonly WorkingMemory _memory = new();
    private readonly int _bytes;
    private readonly byte* _noisy;
    private readonly byte* _output;
    private readonly Lazy<Frame[]> _videoTiles;
    private int _videoFrame;

    public BenchFrame(FrameLayout layout, NoiseChain noise)
    {
        Layout = layout;
        _bytes = Frame.CheckedSize(layout);
        _noisy = _memory.Allocate<byte>(_bytes);
        _output = _memory.Allocate<byte>(_bytes);

        // One noisy tile repeats, so that a 12-megapixel frame can be made on a small board.
        var photograph = BundledPhotograph.Read();
        int white = layout.Format.MaxValue;
        var clean = new Plane(TileSide, TileSide, white).Map((x, y) => photograph[x, y] * white / 255);
        var channels = FrameChannels.Blank(layout);
        foreach (var (index, channel) in channels.Index())
        {
            var tile = noise.Apply(clean, seed: 1, index);
            for (int i = 0; i < channel.Samples.Length; i++)
            {
                channel.Samples[i] = (ushort)tile[i % channel.Width % TileSide, i / channel.Width % TileSide];
            }
        }

        FrameChannels.Merge(layout, channels).CopyTo(Noisy);
        _videoTiles = new(() =>
        {
            var still = FramePlanes.Paint(
                layout.Format, VideoTileSide, VideoTileSide, (plane, _) => plane.Map((x, y) => clean[x + (TileSide / 4), y]));
            return [.. Enumerable.Range(0, VideoFrames).Select(number => still.Corrupted(noise, seed: 1, number))];
        });
    }

    public FrameLayout Layout { get; }

    public Span<byte> Noisy => new(_noisy, _bytes);

    public Span<byte> Output => new(_output, _bytes);

    /// <summary>
    /// Paints the next frame of a still camera. A filter that remembers frames has little to do on one that repeats.
    /// </summary>
    public void NextVideoFrame()
    {
        var tile = _videoTiles.Value[_videoFrame++ % VideoFrames];
        for (int plane = 0; plane < Layout.Format.PlaneCount; plane++)
        {
            for (int y = 0; y < Layout.PlaneHeight(plane); y++)
            {
                var part = tile.Row(plane, y % tile.Layout.PlaneHeight(plane));
                var row = Noisy.Slice((int)Layout.PlaneOffset(plane) + (y * Layout.PlaneStride(plane)), Layout.RowBytes(plane));
                for (int x = 0; x < row.Length; x += part.Length)
                {
                    part[..Math.Min(part.Length, row.Length - x)].CopyTo(row[x..]);
                }
            }
        }
    }

    public Timing Time(Filter filter, int threads)
    {
        using var denoiser = Denoisers.Create(filter, Layout, new DenoiserOptions { Threads = threads }, Layout.ToString());
        byte[]? still = denoiser.RemembersFrames ? Noisy.ToArray() : null;
        Repeat(denoiser, WarmUp, leastFrames: still is null ? 1 : LeastFrames);
        var times = Repeat(denoiser, Duration, LeastFrames);
        times.Sort();
        still?.CopyTo(Noisy);
        return new Timing(filter, times[times.Count / 2], denoiser.WorkingBytes);
    }

    private List<double> Repeat(Denoiser denoiser, TimeSpan duration, int leastFrames)
    {
        List<double> times = [];
        bool isVideo = denoiser.RemembersFrames;
        for (long start = Stopwatch.GetTimestamp();
            times.Count < leastFrames || (times.Count < MostFrames && Stopwatch.GetElapsedTime(start) < duration);)
        {
            if (isVideo)
            {
                NextVideoFrame();
            }

            long before = Stopwatch.GetTimestamp();
            denoiser.Process(Noisy, Output);
            times.Add(1000.0 * (Stopwatch.GetTimestamp() - before) / Stopwatch.Frequency);
        }

        return times;
    }
}
