using Denoise.FixedPoint;

namespace EdgeDenoise.Pipeline;

/// <summary>Makes denoisers, and reports a refusal as a fault of the input.</summary>
internal static class Denoisers
{
    /// <exception cref="InputException">The filter cannot work on such frames.</exception>
    public static Denoiser Create(Filter filter, FrameLayout layout, DenoiserOptions options, string inputName)
    {
        try
        {
            return new Denoiser(layout, filter, options);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"Cannot filter {inputName}: {error.Message}");
        }
    }
}
