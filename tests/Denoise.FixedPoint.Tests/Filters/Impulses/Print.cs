using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>Lines of text in a 5×7 font whose strokes and dots are one pixel wide.</summary>
internal static class Print
{
    private const string Characters = "0123456789:.-TCi ";
    private const int Advance = 6;

    // Five columns for each character, with the top row in the lowest bit.
    private static readonly byte[] Columns = Convert.FromHexString(
        "3E4141413E" + "00427F4000" + "4261514946" + "2141454B31" + "1814127F10" + "2745454539" + "3C4A494930" + "0171090503"
        + "3649494936" + "064949291E" + "0000440000" + "0000400000" + "0008080800" + "01017F0101" + "3E41414122" + "00447D4000"
        + "0000000000");

    /// <summary>The inked pixels of some lines, 14 rows apart.</summary>
    public static (int X, int Y)[] Ink(int left, int top, params string[] lines) =>
    [
        .. from line in lines.Index()
           from character in line.Item.Index()
           from x in Enumerable.Range(0, 5)
           from y in Enumerable.Range(0, 7)
           where ((Columns[(5 * Characters.IndexOf(character.Item, StringComparison.Ordinal)) + x] >> y) & 1) == 1
           select (left + (Advance * character.Index) + x, top + (14 * line.Index) + y),
    ];

    /// <summary>The inked pixels that have lost half of their contrast with the paper.</summary>
    public static (int X, int Y)[] Lost((int X, int Y)[] ink, Plane paper, Plane printed, Plane restored) =>
    [
        .. ink.Where(at =>
            2 * Math.Abs(restored[at.X, at.Y] - paper[at.X, at.Y]) < Math.Abs(printed[at.X, at.Y] - paper[at.X, at.Y])),
    ];
}
