using Denoise.FixedPoint;

namespace EdgeDenoise.Files;

/// <summary>A file that holds one picture and no more.</summary>
internal abstract class StillSink(OutputFile file, FrameLayout layout) : StreamSink(file, layout)
{
    public static UsageException HoldsOnePicture() => new(
        "Such a file holds one picture, and the input has more. "
        + "Write numbered stills such as frame-%05d.png, or add --frames 1.");

    public override void BeginFrame()
    {
        if (File.HasFrames)
        {
            throw HoldsOnePicture();
        }

        base.BeginFrame();
    }
}
