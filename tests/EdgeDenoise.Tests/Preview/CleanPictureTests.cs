using Denoise.FixedPoint;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Pipeline;
using EdgeDenoise.Preview;
using EdgeDenoise.Rig.Recording;
using EdgeDenoise.Tests.Cameras;
using EdgeDenoise.Tests.Rig;

namespace EdgeDenoise.Tests.Preview;

public sealed class CleanPictureTests : IDisposable
{
    private const int Width = 96, Height = 64;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_snapshot_and_each_part_of_the_stream_are_the_filtered_picture()
    {
        byte[] speckled = [.. Enumerable.Range(0, Width * Height).Select(i => (byte)(i % 37 == 0 ? 255 : 60))];
        using var rig = new RigProcess(_scratch, $"{RigProcess.Piped(Width, Height)}, \"filters\": \"median\"");
        using var feed = rig.Feed(speckled);
        Cli.WaitUntil(() => rig.Metrics()["frames_total"] > 1, "frames come");

        AssertClean(await rig.Web.GetByteArrayAsync("snapshot.jpg"));

        using var response = await rig.Web.GetAsync("stream.mjpg", HttpCompletionOption.ResponseHeadersRead);
        var type = response.Content.Headers.ContentType!;
        using var parts = new BinaryReader(await response.Content.ReadAsStreamAsync());
        Assert.Equal("multipart/x-mixed-replace", type.MediaType);
        for (int part = 0; part < 3; part++)
        {
            Assert.Equal([$"--{type.Parameters.Single().Value}", "Content-Type: image/jpeg"], (string[])[Line(), Line()]);
            int length = int.Parse(Line()["Content-Length: ".Length..], provider: null);
            Assert.Empty(Line());
            AssertClean(parts.ReadBytes(length));
            Assert.Empty(Line());
        }

        string Line() =>
            string.Concat(Enumerable.Range(0, 99).Select(_ => (char)parts.ReadByte()).TakeWhile(c => c != '\n')).Trim();
    }

    [Fact]
    public void The_last_picture_of_a_lost_camera_is_never_shown_again()
    {
        var stream = new StreamMonitor("-", "copy");
        var pictures = new CleanPictures(stream);
        foreach (byte shade in (byte[])[40, 200])
        {
            var camera = new FakeCamera("GREY");
            using var source = camera.Open();
            using var pump = new FramePump(source, Filter.Parse("copy"), threads: 1) { Observer = stream };
            using var sink = new FanOutSink(source.Layout);
            stream.Attach(source);
            Pump();
            _ = stream.CleanTap.Take(TimeSpan.Zero, CancellationToken.None);
            stream.CleanTap.Request();
            Pump();
            Assert.InRange(Inputs.FirstFrame(_scratch.Write("a.jpg", pictures.Snapshot())).Bytes[0] - shade, -1, 1);
            Pump();

            stream.Detach("Unplugged.");

            Assert.True(stream.CleanTap.HoldsOldFrame);
            Assert.Null(pictures.Snapshot());
            Assert.Single(pictures.Stream());

            void Pump()
            {
                camera.Shots.Enqueue(new(shade));
                Assert.True(pump.TryPumpFrame(sink));
            }
        }
    }

    private void AssertClean(byte[] jpeg)
    {
        var picture = Inputs.FirstFrame(_scratch.Write("a.jpg", jpeg));
        Assert.Equal((Width, Height), (picture.Layout.Width, picture.Layout.Height));
        Assert.All(picture.Bytes, sample => Assert.InRange(sample, 58, 62));
    }
}
