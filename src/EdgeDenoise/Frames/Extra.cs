namespace EdgeDenoise.Frames;

/// <summary>Something that a file holds besides its frames, which only some types of output can keep.</summary>
/// <param name="What">A phrase such as "the FITS header".</param>
/// <param name="KeptBy">The names of those types, the best first.</param>
internal sealed record Extra(string What, params string[] KeptBy);
