namespace Denoise.Reference;

/// <summary>Hong and Kim 2015: the median with 2k more copies of the centre.</summary>
public static class CenterWeightedMedianReference
{
    public static Plane Apply(Plane input, int k) => WeightedMedianReference.Apply(input, [1, 1, 1, 1, 1 + (2 * k), 1, 1, 1, 1]);
}
