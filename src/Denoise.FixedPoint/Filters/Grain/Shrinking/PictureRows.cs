namespace Denoise.FixedPoint;

/// <summary>How tall a plane is. A stage learns that only when its last row has come.</summary>
internal sealed class PlaneHeight
{
    public int Rows { get; set; } = int.MaxValue;
}

/// <summary>Rows of a picture, made once each from the top. Those above and below it are its mirror image.</summary>
internal abstract class PictureRows(RowShape shape, PlaneHeight height, int depth = PictureRows.PyramidDepth)
    : RowSource(shape, depth)
{
    /// <summary>What a pyramid needs: its coarsest octave reads 32 rows below the row that it gives.</summary>
    public const int PyramidDepth = 34;

    protected sealed override int Place(int y) => PaddedRows.Reflect(y, height.Rows);
}
