using System.Globalization;
using System.Text;

namespace Denoise.FixedPoint;

/// <summary>The pixels of one sensor that are always wrong. It is immutable.</summary>
/// <remarks>
/// As text it is the line <c>edgedenoise-defects 1</c>, a line such as <c>size 1920x1080</c>, and then the column and row
/// of one pixel on each line, counted from 0 at the top left. A <c>#</c> starts a comment.
/// </remarks>
public sealed class DefectMap
{
    internal const int MostPixels = 1 << 20;

    private const string Signature = "edgedenoise-defects";
    private const string Version = "1";

    /// <summary>A map of these pixels, in any order.</summary>
    /// <exception cref="ArgumentException">
    /// The size is past the limits, a pixel is outside it, or there are over 2^20.
    /// </exception>
    public DefectMap(int width, int height, IEnumerable<(int X, int Y)> pixels)
    {
        ArgumentNullException.ThrowIfNull(pixels);
        if (SizeFault(width, height) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        (int X, int Y)[] sorted = [.. pixels.Distinct()];
        Array.Sort(sorted, static (a, b) => (a.Y, a.X).CompareTo((b.Y, b.X)));
        (Width, Height, Pixels) = (width, height, sorted.AsReadOnly());
        fault = sorted.Length > MostPixels ? $"A defect map lists at most {MostPixels} pixels."
            : sorted.Select(pixel => PixelFault(pixel.X, pixel.Y, width, height)).FirstOrDefault(found => found is not null);
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(pixels));
        }
    }

    /// <summary>The width of the frames that the map is for.</summary>
    public int Width { get; }

    /// <summary>Their height.</summary>
    public int Height { get; }

    /// <summary>The defects in reading order, once each.</summary>
    public IReadOnlyList<(int X, int Y)> Pixels { get; }

    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    /// <exception cref="FormatException">The message names the line and the fault.</exception>
    public static DefectMap Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        using var lines = Lines(text).GetEnumerator();
        if (!lines.MoveNext() || lines.Current.Words is not [Signature, var version])
        {
            throw new DefectMapException(
                $"A defect map starts with the line '{Signature} {Version}'. `edgedenoise calibrate` makes one.");
        }

        if (version != Version)
        {
            throw Fault($"This program reads version {Version} of the format. Upgrade it, or calibrate again.");
        }

        if (!lines.MoveNext() || lines.Current.Words is not ["size", .. var size]
            || !TryReadPair(string.Join(' ', size).Split(['x', '×'], StringSplitOptions.TrimEntries),
                out int width, out int height))
        {
            throw Fault("The second line must give the size of the frames, such as 'size 1920x1080'.");
        }

        if (SizeFault(width, height) is { } sizeFault)
        {
            throw Fault(sizeFault);
        }

        List<(int, int)> pixels = [];
        while (lines.MoveNext())
        {
            string? fault = !TryReadPair(lines.Current.Words, out int x, out int y)
                ? "Write a column and a row, such as '640 12'."
                : pixels.Count == MostPixels ? $"A defect map lists at most {MostPixels} pixels."
                : PixelFault(x, y, width, height);
            pixels.Add(fault is null ? (x, y) : throw Fault(fault));
        }

        return new DefectMap(width, height, pixels);

        DefectMapException Fault(string fault)
        {
            string quoted = string.Join(' ', lines.Current.Words);
            return new($"Line {lines.Current.Number} of the defect map is '{quoted[..Math.Min(quoted.Length, 40)]}'. {fault}");
        }
    }

    /// <summary>The map as the text of a file.</summary>
    public override string ToString()
    {
        var text = new StringBuilder($"{Signature} {Version}\nsize {Width}x{Height}\n# column and row, from 0 at the top left\n");
        foreach (var (x, y) in Pixels)
        {
            text.Append(CultureInfo.InvariantCulture, $"{x} {y}\n");
        }

        return text.ToString();
    }

    private static string? SizeFault(int width, int height) =>
        width is < 1 or > FrameLayout.MaxWidth || height is < 1 or > FrameLayout.MaxHeight
            ? $"The size {width}x{height} is outside the limits, 1x1 to {FrameLayout.MaxWidth}x{FrameLayout.MaxHeight}."
            : null;

    private static string? PixelFault(int x, int y, int width, int height) => (uint)x < width && (uint)y < height
        ? null
        : $"The pixel {x} {y} is outside {width}x{height}. Columns and rows count from 0.";

    private static bool TryReadPair(string[] words, out int first, out int second)
    {
        first = second = 0;
        return words.Length == 2
            && int.TryParse(words[0], NumberStyles.None, CultureInfo.InvariantCulture, out first)
            && int.TryParse(words[1], NumberStyles.None, CultureInfo.InvariantCulture, out second);
    }

    // The words of each line that has any. Commas and semicolons part words too, for lists pasted from a spreadsheet.
    private static IEnumerable<(int Number, string[] Words)> Lines(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            string[] words = line.Split('#')[0].ToLowerInvariant()
                .Split([' ', '\t', ',', ';', '\u00A0', '\uFEFF'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0)
            {
                yield return (number, words);
            }
        }
    }
}

/// <summary>The fault is in a map's file, not in the chain that names it.</summary>
internal sealed class DefectMapException(string message) : FormatException(message);
