using Denoise.Reference;
using EdgeDenoise.Testing;

namespace VideoReport;

/// <summary>
/// The README's moving picture: a ball circles before a photograph, noisy on the left and through <c>video</c> on the right.
/// </summary>
internal static class Animation
{
    private const int Width = 208, Height = 144, Gap = 4, Frames = 16, Loops = 3, BallRadius = 8;

    public static byte[] Gif()
    {
        var photograph = PlaneFiles.ReadGray("tests/data/public/camera.png");
        var noisy = Clip.Of(Enumerable.Range(0, Loops * Frames).Select(Scene)).With("gaussian:20");
        var filtered = noisy.Through("video");
        var both = Clip.Of(Enumerable.Range((Loops - 1) * Frames, Frames).Select(t => new Plane((2 * Width) + Gap, Height).Map(
            (x, y) => x < Width ? noisy[t][x, y] : x < Width + Gap ? byte.MaxValue : filtered[t][x - Width - Gap, y])));
        const string Greys = "setpts=2*PTS,split[a][b];[a]palettegen=max_colors=64[p];[b][p]paletteuse=dither=none";
        return Ffmpeg.Run(both, "-vf", Greys, "-fps_mode", "passthrough", "-f", "gif");

        Plane Scene(int t)
        {
            double turn = 2 * Math.PI * t / Frames, across = 180 + (16 * Math.Cos(turn)), down = 62 + (44 * Math.Sin(turn));
            return new Plane(Width, Height).Map((x, y) => double.Lerp(
                20 + (0.85 * photograph[165 + x, 72 + y]),
                90,
                Math.Clamp(BallRadius - double.Hypot(x - across, y - down), 0, 1)));
        }
    }
}
