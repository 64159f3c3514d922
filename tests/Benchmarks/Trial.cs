using Denoise.FixedPoint;

namespace Benchmarks;

/// <summary>One thing to time: a filter chain of ours, or a <see cref="Peers"/> name, on one kind of grey frame.</summary>
public sealed record Trial(
    string Subject, int Width = 1920, int Height = 1080, int Bits = 8, int Threads = 1, string Noise = Scene.Grain)
{
    public bool IsPeer => Peers.All.Contains(Subject);

    public FrameLayout Layout => new(Width, Height, Bits == 8 ? PixelFormat.Gray8 : PixelFormat.Gray16);

    public string Name => (IsPeer ? Subject : $"`{Subject}`") + (Noise == Scene.Grain ? "" : ", with impulses");

    public override string ToString() => $"{Name} {Width}x{Height} {Bits}-bit x{Threads}";
}
