namespace Denoise.FixedPoint;

/// <summary>How one stored plane holds its samples.</summary>
/// <param name="Pattern">
/// The repeating run of samples in a row, a letter for each: "Y", "UV", "YUYV", "BGRA". A is alpha or filler.
/// A mosaic's even and odd columns are E and O.
/// </param>
/// <param name="PixelsPerRun">The frame columns that one run covers.</param>
/// <param name="RowShift">The plane has one row for every 2^RowShift rows of the frame.</param>
internal sealed record PlaneFormat(string Pattern, int PixelsPerRun = 1, int RowShift = 0)
{
    public const char Alpha = 'A';

    private const string ChannelOrder = "YUVRGBEOA";

    /// <summary>The plane's channels in the order that filters see them, whatever the order in memory.</summary>
    public string Channels { get; } = string.Concat(ChannelOrder.Where(Pattern.Contains));

    /// <summary>The samples that a channel has in a row of a frame this wide.</summary>
    public int ChannelWidth(char channel, int frameWidth) => channel switch
    {
        'O' => frameWidth / 2,
        'Y' => frameWidth,
        _ => Runs(frameWidth),
    };

    /// <summary>The frame columns from one sample of a channel to the next.</summary>
    public int ChannelStep(char channel) => channel == 'Y' ? 1 : PixelsPerRun;

    /// <summary>The samples stored in a row. A mosaic may stop in mid-run; YUYV is filled out to a whole one.</summary>
    public int RowSamples(int frameWidth) => Pattern == "EO" ? frameWidth : Runs(frameWidth) * Pattern.Length;

    private int Runs(int frameWidth) => (frameWidth + PixelsPerRun - 1) / PixelsPerRun;
}
