namespace EdgeDenoise.Frames;

/// <summary>What a video says of its colours, in ffmpeg's names, such as bt709. Null means that it does not say.</summary>
internal sealed record ColorTags(string? Matrix, string? Primaries = null, string? Transfer = null);
