using EdgeDenoise.Formats.Stills;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using NetVips;

namespace EdgeDenoise.Demo;

/// <summary>One self-contained page with a row for each noise and a column for each filter.</summary>
internal static class DemoSheet
{
    public const string Credit = "Photograph by Lav Varshney, CC0, from scikit-image.";

    // The face and the camera: flat sky, edges and fine detail together.
    private const int TileLeft = 168;
    private const int TileTop = 80;
    private const int TileSide = 160;

    public static string Html(Frame original, IReadOnlyList<DemoCase> cases, DemoVideo video) => $$"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <title>EdgeDenoise: which filter suits which noise</title>
        <style>
          :root { color-scheme: light dark; font: 14px/1.4 system-ui, sans-serif }
          body { margin: 24px }
          header { display: flex; gap: 24px; align-items: center; margin-bottom: 16px }
          header p { max-width: 60ch }
          table { border-spacing: 4px }
          td { padding: 3px; text-align: center; font-variant-numeric: tabular-nums }
          th[scope=row] { text-align: left; padding-right: 8px }
          th code { display: block; font-weight: normal; font-size: 12px }
          img { display: block; image-rendering: pixelated }
          .best { background: #17713a; color: white; font-weight: bold }
        </style>
        <header>
          {{Tile(original, "the original")}}
          <div>
            <h1>Which filter suits which noise</h1>
            <p>Each row adds one kind of noise to the original, which is shown here, and each filter restores it with its default
            settings. Tiles are a detail. The figure is PSNR over the whole picture: higher is better.</p>
            <p>Each classic filter suits some noise. <b>auto</b>, the default for stills,
            measures the noise and chooses what to do.</p>
            <p>{{Credit}}</p>
          </div>
        </header>
        <table>
        <tr><td><th scope="col">noisy{{string.Concat(DemoCase.Filters.Select(filter => $"<th scope=\"col\">{filter}"))}}
        {{string.Join('\n', cases.Select(Row))}}
        </table>
        <h2>A camera that stands still</h2>
        <p>This is frame {{DemoVideo.Frames}} of a video with <code>{{DemoVideo.Noise}}</code>, in which a ball moves to the left.
        <b>video</b>, the default for cameras, also averages the frames before wherever nothing has changed.</p>
        <table>
        <tr>{{VideoCell(video, "noisy", video.Noisy)}}
        {{string.Concat(video.Restored.Select(one => VideoCell(video, one.Filter, one.Picture)))}}
        </table>
        </html>

        """;

    private static string Row(DemoCase row)
    {
        string Cell(Restoration restoration) => restoration == row.BestClassic
            ? $"<td class=\"best\">{Tile(restoration.Picture, restoration.Filter)}{restoration.Psnr:F1} dB, best classic"
            : $"<td>{Tile(restoration.Picture, restoration.Filter)}{restoration.Psnr:F1} dB";

        return $"<tr><th scope=\"row\">{row.Name.Replace('-', ' ')}<code>{row.Noise.Replace(",", ",<br>")}</code>"
            + $"<td>{Tile(row.Noisy, "noisy")}{row.NoisyPsnr:F1} dB{string.Concat(row.Restorations.Select(Cell))}";
    }

    private static string VideoCell(DemoVideo video, string label, Frame picture) =>
        $"<td>{Tile(picture, label)}{label}, {video.Psnr(picture):F1} dB";

    private static string Tile(Frame picture, string label)
    {
        Vips.Start();
        using var tile = Image.NewFromMemoryCopy<byte>(
            picture.Crop(TileLeft, TileTop, TileSide, TileSide).Bytes, TileSide, TileSide, bands: 1, Enums.BandFormat.Uchar);
        string png = Convert.ToBase64String(tile.PngsaveBuffer(keep: Enums.ForeignKeep.None));
        return $"<img alt=\"{label}\" width=\"{TileSide}\" height=\"{TileSide}\" src=\"data:image/png;base64,{png}\">";
    }
}
