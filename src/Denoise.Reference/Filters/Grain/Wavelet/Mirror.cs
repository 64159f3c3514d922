namespace Denoise.Reference;

/// <summary>Borders for the grain filter. A repeated edge sample would look like detail, and keep its noise.</summary>
internal static class Mirror
{
    /// <summary>The plane with a margin all round, reflected about its outermost samples.</summary>
    public static Plane Mirrored(this Plane plane, int margin) =>
        new Plane(plane.Width + (2 * margin), plane.Height + (2 * margin), plane.MaxValue)
            .Map((x, y) => plane[Reflect(x - margin, plane.Width), Reflect(y - margin, plane.Height)]);

    /// <summary>The input of the third octave, at every sample.</summary>
    public static Plane Smoothed(this Plane plane)
    {
        const int Margin = 3;
        var low = plane.Samples.Length == 0 ? plane : Band.Low.Analyse(Band.Low.Analyse(plane.Mirrored(Margin), 1, 1), 2, 2);
        return plane.Map((x, y) => low[x + Margin, y + Margin]);
    }

    public static int Reflect(int index, int length)
    {
        int period = Math.Max(2 * (length - 1), 1), place = Math.Abs(index) % period;
        return Math.Min(place, period - place);
    }
}
