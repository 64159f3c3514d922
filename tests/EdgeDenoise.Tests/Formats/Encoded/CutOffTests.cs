using EdgeDenoise.Formats.Encoded;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats.Encoded;

public sealed class CutOffTests : IDisposable
{
    // Most of it is sound, where a cut gives the video's decoder nothing to complain of.
    private const string Clip = "-f lavfi -i color=s=32x32:r=25:d=2 -f lavfi -i anoisesrc=d=2:r=44100:seed=1";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("in.avi", "-c:a pcm_s16le")]
    [InlineData("in.avi", "-c:a pcm_s16le -seekable 0")]
    [InlineData("in.ts", "-c:a mp2")]
    [InlineData("in.m2ts", "-c:a mp2")]
    [InlineData("in.mpg", "-c:a mp2")]
    [InlineData("in.vob", "-c:a mp2")]
    [InlineData("in.flv", "-c:a pcm_s16le")]
    [InlineData("in.mp4", "-c:v mpeg4 -movflags frag_keyframe+empty_moov")]
    [InlineData("in.ogv", "-c:a flac")]
    [InlineData("in.wmv", "-c:a wmav2")]
    public void A_container_that_ends_inside_a_record_is_called_cut_off_and_is_not_replaced(string name, string options)
    {
        byte[] whole = File.ReadAllBytes(Ffprobe.Make($"{Clip} {options}", _scratch[name]));
        byte[] cut = whole[..((whole.Length * 3 / 4) + 51)];
        string input = _scratch.Write("cut.mkv", cut);

        AssertRefused<InputException>(() => Convert(input, input), "cut.mkv is cut off after frame");

        Assert.Equal(cut, File.ReadAllBytes(input));
        Assert.Equal((0, 0), (Missing(whole), Missing([.. whole, .. "Recorded by a camera.\n"u8, .. new byte[300]])));
        Assert.InRange(Missing(cut), 1, whole.Length - cut.Length);
    }

    [SkippableFact]
    public void A_pipe_that_ends_inside_a_packet_gives_its_frames_and_an_error()
    {
        byte[] whole = File.ReadAllBytes(Ffprobe.Make(Clip, _scratch["in.ts"]));

        var result = Cli.Pipe(whole[..^7], "denoise", "-", "-", "--to", "raw", "-f", "copy");

        result.Failed(1, "standard input is cut off after frame 50: at least 7 of its bytes are missing");
        Assert.Equal(50 * 32 * 32 * 3 / 2, result.Output.Length);
        Assert.Equal((0, 7), (Missing(whole[100..]), Missing(whole[100..^7])));
    }

    [SkippableFact]
    public void An_AVI_that_ends_in_zeros_is_not_replaced_and_one_with_dropped_frames_is()
    {
        const string Dropping = "-f lavfi -i color=s=32x32:r=25:d=2,select='not(between(n,5,30))' -vsync 0";
        byte[] zeroed = File.ReadAllBytes(Ffprobe.Make("-f lavfi -i color=s=32x32:r=25:d=2", _scratch["in.avi"]));
        int frames = zeroed.AsSpan().IndexOf("movi"u8), index = zeroed.AsSpan().IndexOf("idx1"u8), half = (frames + index) / 2;
        zeroed.AsSpan(half + zeroed.AsSpan(half).IndexOf("00dc"u8)).Clear();
        string damaged = _scratch.Write("zeroed.mkv", zeroed), sound = Ffprobe.Make($"{Dropping} -f avi", _scratch["sound.mkv"]);

        Cli.Run("denoise", damaged, damaged, "-f", "copy").Failed(2, "its header counts 50 frames", "would lose");

        Assert.Equal(24, Ffprobe.Frames(Convert(sound, sound)));
    }

    [SkippableFact]
    public void An_AVI_that_was_written_to_a_pipe_is_not_called_damaged()
    {
        string input = Ffprobe.Make("-f lavfi -i color=s=32x32:r=25:d=2 -seekable 0", _scratch["in.avi"]);

        Assert.Empty(Cli.Run("denoise", input, _scratch["out.y4m"], "-f", "copy").Succeeded().Error);
    }

    [Theory]
    [InlineData("RIFF\0\0\0\0AVI LIST\u00ff\u00ff\u00ff\u00ffmovi00dc\u0002\0\0\0ab01wb\u0001\0\0\0a\0")]
    [InlineData("\0\0\0\u0008ftyp\0\0\0\u0001mdat\0\0\0\0\0\0\0\u0012ab\0\0\0\u0008moov")]
    [InlineData("\0\0\u0001\u00ba\u0021abcdefg\0\0\u0001\u00e0\0\u0002ab\0\0\u0001\u00b9")]
    public Task Damaged_lengths_never_hang_the_search(string valid) => Fuzz.Binary(Bytes(valid), bytes =>
    {
        if (Missing(bytes) > 0)
        {
            throw new InputException("It is cut off.");
        }
    });

    // In pieces that split the records' headers.
    private static long Missing(byte[] bytes)
    {
        var end = ContainerEnd.For(bytes.AsSpan(0, Math.Min(bytes.Length, ContainerEnd.HeadBytes)));
        foreach (byte[] piece in bytes.Chunk(7))
        {
            end?.See(piece);
        }

        return end?.Missing ?? 0;
    }
}
