using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Denoise.FixedPoint;

namespace Denoise.Native;

/// <summary>The functions of edgedenoise.h. An exception that left one would end the caller's process, so none does.</summary>
internal static unsafe class Exports
{
    // A defect map of every pixel that a sensor can spare is far smaller.
    private const int LargestNamedFile = 64 << 20;

    private static readonly nint VersionText =
        Marshal.StringToCoTaskMemUTF8(typeof(Exports).Assembly.GetName().Version!.ToString(3));

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_create")]
    public static Status Create(NativeLayout* layout, byte* filter, int threads, nint* handle)
    {
        try
        {
            Required(handle, "place for the denoiser") = 0;
            var chain = Filter.Parse(Text(filter, "filter"), ReadNamedFile);
            *handle = GCHandle.ToIntPtr(GCHandle.Alloc(new Session(ToLayout(Required(layout, "layout")), chain, threads)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_planes")]
    public static Status Planes(nint handle, NativePlane* planes, int* count)
    {
        try
        {
            var layout = SessionOf(handle).Layout;
            Required(planes, "array of planes");
            Required(count, "place for the count") = layout.Format.PlaneCount;
            for (int plane = 0; plane < *count; plane++)
            {
                planes[plane] =
                    new(layout.PlaneOffset(plane), layout.PlaneStride(plane), layout.RowBytes(plane), layout.PlaneHeight(plane));
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_process")]
    public static Status Process(nint handle, byte** source, int* sourceStrides, byte** destination, int* destinationStrides)
    {
        try
        {
            var session = SessionOf(handle);
            session.Process(
                new CallerFrame(session.Layout, source, sourceStrides, "source"),
                new CallerFrame(session.Layout, destination, destinationStrides, "destination"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_reset")]
    public static Status Reset(nint handle)
    {
        try
        {
            SessionOf(handle).Reset();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_measure")]
    public static Status Measure(nint handle, byte** source, int* sourceStrides, NativeNoise* noise)
    {
        try
        {
            var session = SessionOf(handle);
            var estimate = session.Measure(new CallerFrame(session.Layout, source, sourceStrides, "source"));
            Required(noise, "place for the noise") = new(estimate.Sigma, estimate.ImpulseDensity, (int)estimate.ImpulseKind);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_destroy")]
    public static void Destroy(nint handle)
    {
        try
        {
            if (handle != 0)
            {
                Release(handle);

                // Nothing else here makes garbage, so the memory would otherwise wait for many more denoisers to pile up.
                GC.Collect();
            }
        }
        catch (Exception error)
        {
            LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_version")]
    public static byte* Version() => (byte*)VersionText;

    [UnmanagedCallersOnly(EntryPoint = "edgedenoise_last_error")]
    public static byte* LastErrorText() => LastError.Text;

    // Not inlined, so that no reference to the session is left on the caller's stack.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Release(nint handle)
    {
        SessionOf(handle).Dispose();
        GCHandle.FromIntPtr(handle).Free();
    }

    private static Session SessionOf(nint handle) =>
        handle != 0 ? (Session)GCHandle.FromIntPtr(handle).Target! : throw new ArgumentException("The denoiser is NULL.");

    private static ref T Required<T>(T* pointer, string what)
        where T : unmanaged => ref *(pointer is not null ? pointer : throw new ArgumentException($"The {what} is NULL."));

    private static string Text(byte* text, string what)
    {
        Required(text, what);
        return Marshal.PtrToStringUTF8((nint)text)!;
    }

    private static FrameLayout ToLayout(in NativeLayout layout)
    {
        var format = PixelFormat.Parse(Text((byte*)layout.Format, "format"));
        if (layout.Bits < 0 || layout.Bits > format.BitDepth)
        {
            throw new ArgumentException($"{format} holds from 1 to {format.BitDepth} bits, not {layout.Bits}.");
        }

        format = layout.Bits == 0 ? format : format.WithMaxValue((1 << layout.Bits) - 1);
        return new FrameLayout(layout.Width, layout.Height, format, layout.Stride);
    }

    // A pipe or a device has a length of 0, and might never end.
    private static string ReadNamedFile(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true))
            is FileInfo { Exists: true, Length: > 0 and <= LargestNamedFile }
            ? File.ReadAllText(path)
            : throw new ArgumentException(
                $"The filter names {path}, which is missing or empty, or is no file of up to {LargestNamedFile >> 20} MiB.");
    }
}
