namespace Denoise.Reference;

/// <summary>Jung and Kim 1988: the median, only where the centre is at least s from the mean.</summary>
public static class ConditionalMedianReference
{
    public static Plane Apply(Plane input)
    {
        Plane deviation = LocalDeviation.Of(input);
        return input.Map((x, y) => At(input.Window(x, y), deviation[x, y]));
    }

    /// <summary>Accepts what the filter gives when a nearly equal s tips the noise test.</summary>
    public static NearTie NearTie(Plane input)
    {
        Plane deviation = LocalDeviation.Of(input);
        return (x, y, actual) => LocalDeviation.NearTies(deviation[x, y], input).Any(s => At(input.Window(x, y), s) == actual);
    }

    private static double At(double[] window, double deviation) =>
        LocalDeviation.MarksNoise(window, deviation) ? window.Median() : window.Center();
}
