using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>The videos that <c>video</c> is tried on.</summary>
internal static class Clips
{
    public const int Width = 256, Height = 160;

    public static Plane Face { get; } = View(Pictures.Camera, 120, 60);

    public static Plane Cup { get; } = View(Pictures.Public[4], 200, 100);

    public static Clip External(string name) => Clip.Read(TestData.External($"video/{name}.y4m"));

    public static Clip Of(int frames, Func<int, Plane> frame) => Clip.Of(Enumerable.Range(0, frames).Select(frame));

    /// <summary>A part of a picture, whose corner may lie between samples.</summary>
    public static Plane View(Plane picture, double left, double top)
    {
        var (column, row) = ((int)Math.Floor(left), (int)Math.Floor(top));
        double Along(int x, int y) => double.Lerp(picture[column + x, row + y], picture[column + x + 1, row + y], left - column);

        return new Plane(Width, Height, picture.MaxValue).Map((x, y) => double.Lerp(Along(x, y), Along(x, y + 1), top - row));
    }

    public static Plane Exposed(this Plane plane, double gain, double offset = 0) =>
        plane.Map((x, y) => (gain * plane[x, y]) + offset);

    /// <summary>The mean of a value over the samples of a region.</summary>
    public static double MeanWhere(this Plane plane, Func<int, int, bool> region, Func<int, int, double> valueAt) =>
        (from y in Enumerable.Range(0, plane.Height)
         from x in Enumerable.Range(0, plane.Width)
         where region(x, y)
         select valueAt(x, y)).Average();
}
