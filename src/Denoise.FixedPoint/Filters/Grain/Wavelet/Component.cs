namespace Denoise.FixedPoint;

/// <summary>What the grain filter treats as one channel. Mixing colours sets most detail apart from chroma.</summary>
internal enum Component
{
    /// <summary>The samples as they are.</summary>
    Plain,

    /// <summary>(R + 2G + B)/4.</summary>
    Luma,

    /// <summary>(R − B)/2.</summary>
    RedBlue,

    /// <summary>(R − 2G + B)/4.</summary>
    MagentaGreen,

    /// <summary>A mosaic's cell, one diagonal less the other, over 4: all four sites' noise, and the least detail.</summary>
    CellDifference,

    /// <summary>The mean of a mosaic's cell.</summary>
    CellMean,
}

internal static class Components
{
    /// <summary>The weight of each colour, in quarters. A cell's sites are in reading order.</summary>
    public static ReadOnlySpan<int> Quarters(this Component component) => component switch
    {
        Component.Luma => [1, 2, 1],
        Component.RedBlue => [2, 0, -2],
        Component.MagentaGreen => [1, -2, 1],
        Component.CellDifference => [1, -1, -1, 1],
        Component.CellMean => [1, 1, 1, 1],
        _ => [4],
    };

    /// <summary>Its deviation when each sample has white noise of deviation 1.</summary>
    public static double WhiteGain(this Component component)
    {
        int squares = 0;
        foreach (int weight in component.Quarters())
        {
            squares += weight * weight;
        }

        return Math.Sqrt(squares) / 4;
    }

    public static bool IsChroma(this Component component, Channel channel) =>
        component is Component.RedBlue or Component.MagentaGreen || channel.Name is 'U' or 'V';
}
