namespace Denoise.FixedPoint;

/// <summary>Builds one link of a chain for one strip. What it estimates may depend on earlier steps, but not on itself.</summary>
internal delegate Stage Step(Strip strip);
