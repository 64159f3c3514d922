using System.Runtime.InteropServices;
using System.Text;
using Denoise.FixedPoint;

namespace Denoise.Native.Tests;

/// <summary>The C functions through function pointers, as C calls them. CI also runs the published library from C.</summary>
public unsafe class ExportsTests
{
    private const int Width = 300, Height = 70, Padding = 13;

    private static readonly delegate* unmanaged<NativeLayout*, byte*, int, nint*, Status> Create = &Exports.Create;
    private static readonly delegate* unmanaged<nint, byte**, int*, byte**, int*, Status> Process = &Exports.Process;
    private static readonly delegate* unmanaged<nint, byte**, int*, NativeNoise*, Status> Measure = &Exports.Measure;
    private static readonly delegate* unmanaged<nint, NativePlane*, int*, Status> Planes = &Exports.Planes;
    private static readonly delegate* unmanaged<nint, Status> Reset = &Exports.Reset;
    private static readonly delegate* unmanaged<nint, void> Destroy = &Exports.Destroy;
    private static readonly delegate* unmanaged<byte*> LastErrorText = &Exports.LastErrorText;

    private static string Cause => Marshal.PtrToStringUTF8((nint)LastErrorText())!;

    [Theory]
    [InlineData("yuv420p", "auto", 0, true)]
    [InlineData("yuv420p", "video", Padding, true)]
    [InlineData("nv12", "auto", Padding, false)]
    [InlineData("SBGGR10_CSI2P", "median", Padding, true)]
    public void Planes_anywhere_get_the_librarys_bytes_with_no_allocation(string format, string filter, int padding, bool inPlace)
    {
        var layout = new FrameLayout(Width, Height, PixelFormat.Parse(format));
        using var library = new Denoiser(layout, Filter.Parse(filter));
        using var estimator = new NoiseEstimator(layout);
        Assert.Equal(Status.Ok, TryCreate(new(Width, Height, 0, 0, 0), format, filter, out nint handle));
        for (int seed = 0; seed < 3; seed++)
        {
            var random = new Random(seed);
            byte[] frame = [.. Enumerable.Range(0, (int)layout.FrameBytes).Select(_ => (byte)random.Next(100, 130))];
            using var source = new PaddedFrame(layout, frame, padding);
            using var other = new PaddedFrame(layout, frame, padding + 2);
            var target = inPlace ? source : other;
            NativeNoise noise;

            // The library goes first, since compiling a method may allocate.
            double sigma = estimator.Measure(frame).Sigma;
            library.Process(frame, frame);
            long before = GC.GetAllocatedBytesForCurrentThread();
            var measured = Measure(handle, source.Planes, source.Strides, &noise);
            var processed = Process(handle, source.Planes, source.Strides, target.Planes, target.Strides);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.Equal((Status.Ok, Status.Ok), (measured, processed));
            Assert.True(seed == 0 || allocated == 0, $"A frame allocated {allocated} bytes.");
            Assert.Equal(sigma, noise.Sigma);
            using var expected = new PaddedFrame(layout, frame, inPlace ? padding : padding + 2);
            Assert.Equal(expected.Bytes, target.Bytes);
        }

        Destroy(handle);
    }

    [Theory]
    [InlineData(0, "gray", 0, 0, "auto", "0x70")]
    [InlineData(Width, "yuv421", 0, 0, "auto", "yuv421")]
    [InlineData(Width, null, 0, 0, "auto", "format is NULL")]
    [InlineData(Width, "gray", 299, 0, "auto", "299")]
    [InlineData(Width, "gray", 0, 9, "auto", "not 9")]
    [InlineData(Width, "gray", 0, 0, "médian", "médian")]
    [InlineData(Width, "gray", 0, 0, null, "filter is NULL")]
    [InlineData(Width, "gray", 0, 0, "defects:map=missing.txt", "missing.txt")]
    public void A_bad_layout_or_filter_is_refused_with_its_cause(
        int width, string? format, int stride, int bits, string? filter, string cause)
    {
        Assert.Equal(Status.Invalid, TryCreate(new(width, Height, 0, stride, bits), format, filter, out nint handle));
        Assert.Equal(0, handle);
        Assert.Contains(cause, Cause);
    }

    [Fact]
    public void Bad_pointers_and_strides_are_refused_and_the_denoiser_works_on()
    {
        var layout = new FrameLayout(Width, Height, PixelFormat.Yuv420);
        using var frame = new PaddedFrame(layout, new byte[layout.FrameBytes], Padding);
        TryCreate(new(Width, Height, 0, 0, 0), "yuv420p", "median", out nint handle);
        byte** lacking = stackalloc[] { frame.Planes[0], frame.Planes[1], null };
        byte** shifted = stackalloc[] { frame.Planes[0], frame.Planes[1] + 1, frame.Planes[2] };
        int* negative = stackalloc[] { Width, -Width, Width };

        Refused(Process(0, frame.Planes, frame.Strides, frame.Planes, frame.Strides), "denoiser is NULL");
        Refused(Process(handle, null, frame.Strides, frame.Planes, frame.Strides), "source's array");
        Refused(Process(handle, frame.Planes, frame.Strides, lacking, frame.Strides), "Plane 2 of the destination is NULL");
        Refused(Process(handle, frame.Planes, negative, frame.Planes, frame.Strides), "stride of -300");
        Refused(Process(handle, frame.Planes, frame.Strides, shifted, frame.Strides), "overlap");
        Refused(Measure(handle, frame.Planes, frame.Strides, null), "noise is NULL");
        Refused(Planes(handle, null, null), "planes is NULL");
        Refused(Reset(0), "denoiser is NULL");
        Refused(Create(null, null, 1, null), "NULL");

        Assert.Equal(Status.Ok, Process(handle, frame.Planes, frame.Strides, frame.Planes, frame.Strides));
        Destroy(handle);
        Destroy(0);

        static void Refused(Status status, string cause)
        {
            Assert.Equal(Status.Invalid, status);
            Assert.Contains(cause, Cause);
        }
    }

    [Fact]
    public void Each_thread_has_its_own_last_error()
    {
        string? elsewhere = null;
        Reset(0);
        var other = new Thread(() => elsewhere = Cause);
        other.Start();
        other.Join();

        Assert.Equal(("The denoiser is NULL.", ""), (Cause, elsewhere));
    }

    private static Status TryCreate(NativeLayout layout, string? format, string? filter, out nint handle)
    {
        handle = -1;
        fixed (byte* formatText = ToC(format), filterText = ToC(filter))
        fixed (nint* place = &handle)
        {
            layout = layout with { Format = (nint)formatText };
            return Create(&layout, filterText, 2, place);
        }

        static byte[]? ToC(string? text) => text is null ? null : Encoding.UTF8.GetBytes(text + '\0');
    }
}
