using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Pipeline;

public sealed class FolderTests : IDisposable
{
    private static readonly Frame Picture = new(Layout(9, 7, "gray"), Noise(63));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_folder_gives_a_folder_and_lists_its_bad_files_at_the_end()
    {
        _scratch.Write("in/b-broken.png", "not a picture");
        _scratch.Write("in/notes.txt", "clear sky");
        _scratch.Write("in/.hidden.png", "");
        _scratch.Write("in/c%d.pgm", Pgm(9, 7, Picture.Bytes));
        _scratch.Write("in/no extension", Pgm(9, 7, Picture.Bytes));
        Picture.Save(_scratch["in/a.PNG"]);
        Picture.Save(_scratch["in/d.tif"]);

        var result = Cli.Run("denoise", _scratch["in"], _scratch["out"], "-f", "median", "--stats", "-");

        result.Failed(1, "notes.txt", "1 of 5 pictures failed");
        Assert.Contains("b-broken.png", result.Error.TrimEnd().Split('\n')[^1], StringComparison.Ordinal);
        Assert.Equal(["a.PNG", "c%d.pgm", "d.tif", "no extension"], Outputs());
        Assert.All(
            Outputs(), name =>
                Assert.Equal(Filtered(Picture.Layout, Picture.Bytes), Inputs.FirstFrame(_scratch[$"out/{name}"]).Bytes));
        Assert.Equal(4, Json(result.Output).GetProperty("frames").GetInt32());
        Assert.Equal(_scratch["in/b-broken.png"], Json(result.Output).GetProperty("failedFiles")[0].GetString());
    }

    [Fact]
    public void Pictures_that_change_type_do_not_overwrite_each_other()
    {
        _scratch.Write("in/a.pgm", Pgm(9, 7, Picture.Bytes));
        Picture.Save(_scratch["in/a.png"]);
        Picture.Save(_scratch["in/b.tiff"]);

        Cli.Run("denoise", _scratch["in"], _scratch["out"], "--to", "png", "-f", "copy").Succeeded();

        Assert.Equal(["a.pgm.png", "a.png", "b.png"], Outputs());
    }

    [Fact]
    public void A_folder_does_not_go_to_one_file() =>
        Cli.Run("denoise", _scratch.Folder, _scratch["out.y4m"]).Failed(2, "folder");

    [Fact]
    public void An_empty_folder_is_an_error() => Cli.Run("denoise", _scratch.Folder, _scratch["out"]).Failed(1, "no pictures");

    private string[] Outputs() =>
        [.. Directory.GetFiles(_scratch["out"]).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}
