using System.Runtime.InteropServices;

namespace Denoise.FixedPoint.Tests;

public partial class MemoryTests
{
    public static TheoryData<string> Filters => Catalog.Runnable;

    public static TheoryData<string> FiltersWithoutHistory => [.. FilterCatalog.SelfContained.Except(["video"])];

    [Theory]
    [MemberData(nameof(Filters))]
    public void Nothing_is_allocated_after_the_first_frame(string name)
    {
        foreach (string format in new[] { "yuv420p", "rgba", "SBGGR12_CSI2P" })
        {
            // Compiling a method may allocate, so a first denoiser goes down every path. The second is as new.
            var layout = new FrameLayout(96, 24, PixelFormat.Parse(format));
            _ = AllocatedAfterFirstFrame(layout);
            Assert.Equal(0, AllocatedAfterFirstFrame(layout));
        }

        long AllocatedAfterFirstFrame(FrameLayout layout)
        {
            byte[] first = Frames.Make(layout, Pattern.GrainAndImpulses), second = Frames.Make(layout, Pattern.Grain);
            byte[] output = new byte[first.Length];
            using var denoiser = new Denoiser(layout, Filter.Parse(name));
            denoiser.Process(first, output);

            long before = GC.GetAllocatedBytesForCurrentThread();
            denoiser.Process(second, output);
            denoiser.Process(first, first);
            do
            {
                denoiser.PushRows(second, layout.Stride, 1, output, layout.Stride);
            }
            while (denoiser.InMidFrame);

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Workers_allocate_nothing_whether_they_spin_or_sleep()
    {
        using var pool = new WorkerPool(threads: 3);
        var meeting = new Meeting(parts: 3);
        long[] before = new long[3];
        pool.Run(meeting, 3);
        meeting.Allocated.CopyTo(before, 0);
        for (int round = 0; round < 20; round++)
        {
            Thread.Sleep(round % 2);
            pool.Run(meeting, 3);
        }

        Assert.Equal(before, meeting.Allocated);
    }

    [Theory]
    [MemberData(nameof(FiltersWithoutHistory))]
    public void Memory_follows_the_width_and_not_the_height(string name)
    {
        Assert.Equal(WorkingBytes(name, "gray", 1080, threads: 1), WorkingBytes(name, "gray", 10_800, threads: 1));
        Assert.InRange(WorkingBytes(name, "gray", 1080, threads: 1), 0, 1_300_000);
    }

    [Theory]
    [InlineData("gray", 1)]
    [InlineData("gray16le", 1)]
    [InlineData("yuv420p", 1)]
    [InlineData("yuv420p", 4)]
    public void The_median_holds_at_most_16_KB_a_thread(string format, int threads) =>
        Assert.InRange(WorkingBytes("median", format, 1080, threads), 2 * 1920, 16_000 * threads);

    // With rows of its own, chroma would more than double the memory. NV12 filters U and V at once, with a halo for each.
    [Theory]
    [InlineData("yuv420p", 1.4)]
    [InlineData("nv12", 1.7)]
    public void Chroma_is_filtered_in_the_rows_that_luma_has_left(string format, double timesGray) => Assert.InRange(
        WorkingBytes("auto", format, 1080, threads: 4), 1, timesGray * WorkingBytes("auto", "gray", 1080, threads: 4));

    [Theory]
    [InlineData("auto", "yuv420p")]
    [InlineData("auto", "rgb48le")]
    [InlineData("video", "nv12")]
    [InlineData("video", "gray16le")]
    [InlineData("video", "SBGGR12_CSI2P")]
    public unsafe void What_another_plane_leaves_in_scratch_memory_changes_nothing(string name, string format)
    {
        var layout = new FrameLayout(708, 70, PixelFormat.Parse(format));
        using Denoiser calm = new(layout, Filter.Parse(name)), disturbed = new(layout, Filter.Parse(name), new() { Threads = 2 });
        var random = new Random(1);
        for (int seed = 0; seed < 6; seed++)
        {
            foreach (var (start, bytes) in disturbed.Scratch)
            {
                random.NextBytes(new Span<byte>((byte*)start, bytes));
            }

            byte[] frame = Frames.Make(layout, seed < 3 ? Pattern.Grain : Pattern.GrainAndImpulses, seed), same = [.. frame];
            calm.Process(frame, frame);
            disturbed.Process(same, same);
            Assert.Equal(frame, same);
        }
    }

    // A read or write one byte outside the frame would end the test run with a fault.
    [SkippableTheory]
    [MemberData(nameof(Filters))]
    public unsafe void A_frame_between_forbidden_pages_is_filtered_as_any_other(string name)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs mprotect.");
        int page = Environment.SystemPageSize;
        byte* pages = (byte*)NativeMemory.AlignedAlloc((nuint)(3 * page), (nuint)page);
        Assert.Equal((0, 0), (Protect(pages, page, 0), Protect(pages + (2 * page), page, 0)));
        foreach (string format in new[] { "gray", "gray16le", "rgb24", "uyvy422", "SBGGR10_CSI2P", "R12_CSI2P" })
        {
            var layout = new FrameLayout(139, 7, PixelFormat.Parse(format));
            byte[] frame = Frames.Make(layout, Pattern.GrainAndImpulses);
            foreach (int offset in new[] { page, (2 * page) - frame.Length })
            {
                var fenced = new Span<byte>(pages + offset, frame.Length);
                frame.CopyTo(fenced);
                using var denoiser = new Denoiser(layout, Filter.Parse(name));
                denoiser.Process(fenced, fenced);
                Assert.Equal(Frames.Whole(layout, Filter.Parse(name), frame), fenced.ToArray());
            }
        }

        Assert.Equal(0, Protect(pages, 3 * page, 3));
        NativeMemory.AlignedFree(pages);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static unsafe partial int Protect(void* start, nint length, int access);

    private static long WorkingBytes(string name, string format, int height, int threads)
    {
        using var denoiser =
            new Denoiser(new(1920, height, PixelFormat.Parse(format)), Filter.Parse(name), new() { Threads = threads });
        return denoiser.WorkingBytes;
    }

    /// <summary>No part ends until all have begun, so each runs on a thread of its own.</summary>
    private sealed class Meeting(int parts) : IDividedWork
    {
        private int _arrivals;

        public long[] Allocated { get; } = new long[parts];

        public void Run(int part)
        {
            int everyone = (Interlocked.Increment(ref _arrivals) + parts - 1) / parts * parts;
            while (Volatile.Read(ref _arrivals) < everyone)
            {
                Thread.Yield();
            }

            Allocated[part] = GC.GetAllocatedBytesForCurrentThread();
        }
    }
}
