namespace Denoise.Reference;

/// <summary>Moon, Kang, Bae and Kim: a blend of the mean taken twice and the Wiener filter.</summary>
public static class MeanWienerReference
{
    public static Plane Apply(Plane input, double? sigma, double weight)
    {
        Plane smooth = MeanReference.Apply(MeanReference.Apply(input));
        Plane wiener = WienerReference.Apply(input, sigma);
        return input.Map((x, y) => (weight * smooth[x, y]) + ((1 - weight) * wiener[x, y]));
    }
}
