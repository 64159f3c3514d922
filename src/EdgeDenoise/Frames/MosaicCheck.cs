namespace EdgeDenoise.Frames;

/// <summary>
/// In a mosaic a sample is more like the second one along, which has its colour, than like its neighbour. Where detail hides
/// that, the green diagonal of its cells still differs from the other in the same way from one place to the next.
/// </summary>
internal sealed class MosaicCheck(FrameSource source) : PictureCheck(source)
{
    // In a photograph the nearer sample is the more alike, and in noise the two are level.
    private const double TimesLessAlike = 1.3;

    // The places that agree less those that do not, as a share of all. Photographs stay under 0.05, and their mosaics pass 0.4.
    private const double LeastAgreement = 0.2;

    private const int RowSpacing = 7, SamplesInRow = 128, FewestSamples = 512, RunColumns = 8;

    private long _samples, _right, _secondRight, _below, _secondBelow, _places, _agreement;

    public override void See(in RowBatch rows)
    {
        int spacing = (Layout.Width / SamplesInRow) | 1;
        for (int i = 0; i + 2 < rows.Count; i += RowSpacing)
        {
            for (int x = 0; x + 2 < Layout.Width; x += spacing, _samples++)
            {
                int here = At(rows[i], x);
                _right += Math.Abs(here - At(rows[i], x + 1));
                _secondRight += Math.Abs(here - At(rows[i], x + 2));
                _below += Math.Abs(here - At(rows[i + 1], x));
                _secondBelow += Math.Abs(here - At(rows[i + 2], x));
            }

            for (int x = 0; x + (2 * RunColumns) <= Layout.Width; x += Math.Max(2 * RunColumns, 4 * spacing), _places++)
            {
                _agreement += BrighterDiagonal(rows[i], rows[i + 1], x) * BrighterDiagonal(rows[i], rows[i + 1], x + RunColumns);
            }
        }

        IsDone = EndsPlane(rows);
        bool alternates =
            _samples >= FewestSamples && _right > TimesLessAlike * _secondRight && _below > TimesLessAlike * _secondBelow;
        if (IsDone && (alternates || (_places >= FewestSamples && _agreement > LeastAgreement * _places)))
        {
            Messages.Warning(
                $"{Source.Name} looks like a colour mosaic stored as grey. If it is, add --bayer with its order, "
                + "RGGB, BGGR, GRBG or GBRG, so that each colour is filtered among its own.");
        }
    }

    /// <summary>1 or −1 for the diagonal that is the brighter in a run of cells, or 0 for neither.</summary>
    private int BrighterDiagonal(ReadOnlySpan<byte> upper, ReadOnlySpan<byte> lower, int first)
    {
        int sum = 0;
        for (int x = first; x < first + RunColumns; x += 2)
        {
            sum += At(upper, x) + At(lower, x + 1) - At(upper, x + 1) - At(lower, x);
        }

        return Math.Sign(sum);
    }

    private int At(ReadOnlySpan<byte> row, int x) =>
        Layout.Format.SampleBytes == 1 ? row[x] : row[2 * x] | (row[(2 * x) + 1] << 8);
}
