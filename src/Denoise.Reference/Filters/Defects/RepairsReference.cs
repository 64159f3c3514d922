namespace Denoise.Reference;

/// <summary>The steps of <c>auto</c> that mend single samples.</summary>
public static class RepairsReference
{
    public static ReferencePicture Apply(ReferencePicture picture, double strength = 1) =>
        HotPixelsReference.ApplyUnasked(ImpulseReference.Apply(picture, strength), strength);
}
