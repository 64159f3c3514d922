using Denoise.Reference;

namespace EdgeDenoise.Measuring;

/// <summary>Chains of noise as users write them.</summary>
internal static class NoiseChains
{
    /// <exception cref="UsageException">The chain is not valid.</exception>
    public static NoiseChain Parse(string spec)
    {
        try
        {
            return NoiseChain.Parse(spec);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
