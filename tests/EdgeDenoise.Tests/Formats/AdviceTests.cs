using System.Reflection;
using System.Text.RegularExpressions;
using EdgeDenoise.Files;
using EdgeDenoise.Formats.Encoded;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Tests.Formats;

/// <summary>Each test makes a file that we do not read, and then does exactly what the message says.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private const string Ffmpeg = "ffmpeg -v error -i in.png";
    private const string TwoFrames = "ffmpeg -v error -f lavfi -i testsrc=32x24:d=2:r=1";

    // How to make the file, and what the advised command makes of it.
    private static readonly (string Advice, string Make, string Result)[] Cases =
    [
        (Advice.ConvertStill, $"{Ffmpeg} -pix_fmt yuv420p -cpu-used 8 -f avif FILE", "picture.png"),
        (Advice.ConvertStill, $"{Ffmpeg} -c jpeg2000 -f image2 FILE", "picture.png"),
        (Advice.ConvertStill, $"{Ffmpeg} -c libjxl -f image2 FILE", "picture.png"),
        (Advice.ConvertWithMagick, "convert in.png heic:FILE", "picture.png"),
        (Advice.ConvertToRgb, "convert in.png -alpha on -define quantum:format=floating-point -depth 32 -compress zip tiff:FILE",
            "picture.png"),
        (Advice.ConvertFloats, $"{Ffmpeg} -c exr -f image2 FILE", "picture.tiff"),
        (Advice.ConvertFloats, "convert in.png pfm:FILE", "picture.tiff"),
        (Advice.ExtractFromPdf, "convert in.png -compress none a.tiff && tiff2pdf -o FILE a.tiff", "page-000.png"),
        (Advice.Unzip, "gzip < in.png > FILE", "clean.png"),
        (Advice.UnpackArchive, "cp in.zip FILE", "pictures/in.png"),
        (Advice.Funpack, "fpack -O FILE in.fits", "unpacked.fits"),
        (Advice.SplitTiff, "convert in.png in.png tiff:FILE", "page-aab.tif"),
        (Advice.SplitNetpbm, "convert in.png -resize 50% ppm:FILE && convert in.png ppm:- >> FILE", "picture-1.pnm"),
        (Advice.SplitJpegs, "for size in 50 50 100; do convert in.png -resize $size% jpg:-; done > FILE", "frame-00003.jpg"),
        (Advice.SplitPng, $"{TwoFrames} -f apng FILE", "frame-00002.png"),
        (Advice.SplitAnimation, $"{TwoFrames} -f gif FILE", "frame-00001.png"),
        (Advice.SplitAnimation, $"{TwoFrames} -c libwebp_anim -f webp FILE", "frame-00001.png"),
        (Advice.DevelopRaw, "cp in.raw FILE", "mosaic.tiff"),
    ];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Makers => [.. Cases.Select(each => each.Make)];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_piece_of_advice_has_a_case() => Assert.Equal(
        typeof(Advice).GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => $"{field.GetValue(null)}").Order(),
        Cases.Select(each => each.Advice).Distinct().Order());

    [SkippableTheory]
    [MemberData(nameof(Makers))]
    public void The_advised_command_gives_a_picture_that_we_read(string make)
    {
        var (advice, _, result) = Cases.Single(each => each.Make == make);
        var raw = new TestDng(32, 24, 16) { Tags = [(50706, 1, []), (271, 2, [.. "NIKON\0"]), (274, 3, [6])] };
        new Frame(Samples.Layout(32, 24, "rgb24"), Samples.Noise(32 * 24 * 3)).Save(_scratch["in.png"]);
        Samples.Convert(_scratch["in.png"], _scratch["in.fits"]);
        _scratch.Write("in.raw", raw.Write(raw.Random()));
        using (var archive = System.IO.Compression.ZipFile.Open(_scratch["in.zip"], System.IO.Compression.ZipArchiveMode.Create))
        {
            System.IO.Compression.ZipFileExtensions.CreateEntryFromFile(archive, _scratch["in.png"], "in.png");
        }

        Run(make);

        // Only a warning needs a process of its own to be seen.
        var refusal = Record.Exception(() => Samples.Convert(_scratch["FILE"], _scratch["out.raw"]));
        Assert.Contains(advice, refusal?.Message ?? _scratch.Shell("edgedenoise denoise FILE out.raw -f copy").Error);
        Run(Quoted().Match(advice).Groups[1].Value);

        var picture = Inputs.FirstFrame(_scratch[result]);
        Assert.Equal((32, 24), (picture.Layout.Width, picture.Layout.Height));
        Assert.True(advice != Advice.DevelopRaw || raw.Random().SequenceEqual(Samples.Channels(_scratch[result])[0]));
    }

    [SkippableFact]
    public void The_pipe_that_is_advised_for_RGB_video_works()
    {
        _scratch.Write("INPUT", [.. SerTests.Header(color: 100), .. Samples.Noise(216)]);
        string error = _scratch.Shell("edgedenoise denoise INPUT out.y4m").Failed(2).Error;

        Run(error[error.IndexOf("edgedenoise denoise", StringComparison.Ordinal)..].TrimEnd() + ".mkv");

        Assert.Equal(
            "3\n", _scratch.Shell("ffprobe -count_frames -show_entries stream=nb_read_frames -of csv=p=0 OUTPUT.mkv").Text);
    }

    [GeneratedRegex("'([^']*FILE[^']*)'")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b(ffmpeg|convert|tiff2pdf|tiffsplit|pdfimages|gzip|zcat|unzip|fpack|funpack|pamsplit|dcraw)\b")]
    private static partial Regex Tool();

    private void Run(string line) => _scratch.Shell(line, [.. Tool().Matches(line).Select(match => match.Value)]).Succeeded();
}
