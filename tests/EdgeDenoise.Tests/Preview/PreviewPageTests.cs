using System.Globalization;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Tests.Rig;

namespace EdgeDenoise.Tests.Preview;

/// <summary>The page in a real browser. Its screenshots stay in artifacts/preview for a look.</summary>
public sealed class PreviewPageTests : IDisposable
{
    private const int WindowWidth = 1000, WindowHeight = 720;
    private const string Token = "0123456789abcdef";

    private readonly Scratch _scratch = new();

    [SkippableFact]
    public async Task The_page_shows_the_figures_and_its_slider_and_zoom_work()
    {
        string chromium = Tools.Require("chromium");
        var noisy = Inputs.FirstFrame(TestData.Bundled("public/coffee-colour.png"))
            .Corrupted(NoiseChain.Parse("gaussian:sigma=12,salt-pepper:density=0.04"), seed: 1);
        var (width, height) = (noisy.Layout.Width, noisy.Layout.Height);
        using var rig = new RigProcess(
            _scratch,
            $$""" "source": { "input": "-", "size": "{{width}}x{{height}}", "format": "rgb24" }, "threads": 1 """,
            new() { ["EDGEDENOISE_PREVIEW_TOKEN"] = Token });
        using var feed = rig.Feed(noisy.Bytes);
        using var browser = new Browser(chromium, _scratch["profile"]);

        await browser.Open(new Uri(rig.Web.BaseAddress!, $"?token={Token}"));
        await browser.Resize(WindowWidth, WindowHeight);
        await browser.WaitFor($"$('before').width == {width} && parseFloat($('fps').textContent) > 0 && $('notice').hidden");
        await browser.WaitFor("['sigma', 'impulses'].every(id => !isNaN(parseFloat($(id).textContent)))");
        Assert.InRange(await Figure("sigma"), 9, 15);
        Assert.InRange(await Figure("impulses"), 2, 6);
        Assert.Equal(0, await Figure("dropped"));
        Assert.Equal((true, false), Speckled(await Screenshot("split")));

        await browser.Drag((WindowWidth / 2, WindowHeight / 2), (WindowWidth - 1, WindowHeight / 2));
        Assert.Equal((true, true), Speckled(await Screenshot("before")));
        await browser.Evaluate("$('slider').value = 0; $('slider').dispatchEvent(new Event('input'))");
        Assert.Equal((false, false), Speckled(await Screenshot("after")));

        // In a window smaller than the frame, a drag at 1:1 brings the frame's first pixels to the crop's corner, unchanged.
        await browser.Resize(380, 500);
        await browser.Evaluate("split(50); $('zoom').click()");
        await browser.WaitFor("stage.classList.contains('zoomed') && $('before').width == 380");
        await browser.Drag((5, 230), (375, 430));
        string firstPixels = string.Join(',', noisy.Bytes.Take(30));
        const string Corner = "($('before').width - view.asked[0]) >> 1, ($('before').height - view.asked[1]) >> 1";
        await browser.WaitFor(
            $"$('before').getContext('2d').getImageData({Corner}, 10, 1).data.filter((_, i) => i % 4 < 3) == '{firstPixels}'");
        await Screenshot("zoomed");

        // The megabits a second since the page was opened, in both views.
        const string Pictures = "performance.getEntriesByType('resource').filter(entry => entry.name.includes('frame?'))";
        string rate = await browser.Evaluate($"{Pictures}.slice(0, -1).reduce((sum, entry) => sum + 8 * entry.transferSize, 0)"
            + $" / ({Pictures}.at(-1).startTime - {Pictures}[0].startTime) / 1000");
        Assert.InRange(double.Parse(rate, CultureInfo.InvariantCulture), 0.01, 5);

        feed.Dispose();
        rig.Program.Finish().Succeeded();
        await browser.WaitFor("$('notice').textContent.startsWith('No answer from the rig')");

        async Task<double> Figure(string id) =>
            double.Parse(await browser.Evaluate($"parseFloat($('{id}').textContent)"), CultureInfo.InvariantCulture);

        async Task<Frame> Screenshot(string name)
        {
            var folder = Directory.CreateDirectory(Path.Combine(TestData.RepositoryRoot, "artifacts", "preview"));
            string path = Path.Combine(folder.FullName, $"{name}.png");
            await File.WriteAllBytesAsync(path, await browser.Screenshot());
            return Inputs.FirstFrame(path);
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Whether the picture is rough on the left and on the right, by the mean step from one pixel to the next.</summary>
    private static (bool Left, bool Right) Speckled(Frame screenshot)
    {
        const int Side = 200, RoughStep = 6;
        var green = screenshot.ToPicture().Channels[1];
        return (IsRough(200), IsRough(600));

        bool IsRough(int left) => new Plane(Side, Side)
            .Map((x, y) => Math.Abs(green[left + x + 1, 250 + y] - green[left + x, 250 + y])).Samples.Average() > RoughStep;
    }
}
