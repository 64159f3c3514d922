namespace EdgeDenoise.Frames;

/// <summary>What a still says about itself. Only the writers of stills know more of it than this.</summary>
internal interface IPictureMetadata
{
    /// <summary>EXIF's code: 1 is upright.</summary>
    int Orientation { get; }

    /// <summary>What a mask needs to lie over its picture.</summary>
    IPictureMetadata OrientationOnly();
}
