using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats.Encoded;

public sealed class EncodedFileTests : IDisposable
{
    private const string Clip = "-f lavfi -i testsrc2=s=96x64:r=30000/1001:d=1", Tone = "-f lavfi -i sine=d=1.5";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("out.mp4", "96 64")]
    [InlineData("out.mkv", "64 96")]
    [InlineData("in.mp4", "96 64")]
    public void Sound_rotation_colours_frames_and_timing_are_kept(string name, string storedSize)
    {
        string plain = Ffprobe.Make($"{Clip} {Tone} -colorspace bt709 -color_primaries bt709", _scratch["plain.mp4"]);
        byte[] turned = File.ReadAllBytes(plain);
        byte[] quarterTurn = [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0xff, 0xff, 0, 0, 0, 0, 0, 0];
        quarterTurn.CopyTo(turned, turned.AsSpan().IndexOf("tkhd"u8) + 44);
        string original = _scratch.Write("original.mp4", turned), output = _scratch[name];

        Cli.Run("denoise", _scratch.Write("in.mp4", turned), output, "-f", "copy", "--quality", "10").Succeeded();

        var streams = Ffprobe.Streams(output);
        Assert.Equal(
            $"{storedSize} 30 30000/1001 bt709 bt709",
            streams[0].Of("width", "height", "nb_read_frames", "r_frame_rate", "color_space", "color_primaries"));
        Assert.Equal("aac", streams[1].Of("codec_name"));
        Assert.Equal(Ffprobe.Times(original, "a").Length, Ffprobe.Times(output, "a").Length);
        Assert.Equal(Lead(original), Lead(output), 0.002);
        AssertAlike(Ffprobe.Decode(original, "format=gray"), Ffprobe.Decode(output, "format=gray"), 1.5);

        static double Lead(string path) => Ffprobe.Times(path)[0] - Ffprobe.Times(path, "a")[0];
    }

    [SkippableFact]
    public void Uneven_times_and_a_late_start_are_kept_and_sound_that_MP4_cannot_hold_is_coded()
    {
        string input = Ffprobe.Make(
            $"-itsoffset 0.4 -f lavfi -i testsrc2=s=96x64:r=25:d=2,select='not(between(n,10,20))' {Tone} -vsync 0 -c:a pcm_s16le",
            _scratch["in.mkv"]);

        string output = Convert(input, _scratch["out.mp4"]);

        Assert.Equal(Ffprobe.Times(input), Ffprobe.Times(output));
        Assert.Equal("aac", Ffprobe.Streams(output)[1].Of("codec_name"));
    }

    [SkippableTheory]
    [InlineData(0.5, 0, "aac", "in.ts", "out.mp4")]
    [InlineData(0, 0.5, "aac", "in.ts", "out.mp4")]
    [InlineData(0, 0.5, "mp2", "in.ts", "out.mkv")]
    [InlineData(0.5, 0, "mp2", "in.mpg", "out.mkv")]
    public void The_sound_of_an_MPEG_stream_is_kept_in_step(double videoAt, double soundAt, string codec, string from, string to)
    {
        string input = Ffprobe.Make(
            $"-itsoffset {videoAt} {Clip} -itsoffset {soundAt} {Tone} -vsync 0 -c:a {codec}", _scratch[from]);

        string output = Convert(input, _scratch[to]);

        var video = Ffprobe.Streams(input).Single(stream => stream.Of("codec_type") == "video");
        double[] sound = Ffprobe.Times(input, "a");
        Assert.Equal((30, sound.Length), (Ffprobe.Frames(output), Ffprobe.Times(output, "a").Length));
        Assert.Equal(
            double.Parse(video.Of("start_time"), provider: null) - sound[0],
            Ffprobe.Times(output)[0] - Ffprobe.Times(output, "a")[0],
            0.003);
    }

    [SkippableTheory]
    [InlineData("in.mp4")]
    [InlineData("in.mkv")]
    public void Tags_and_chapters_are_kept_in_place(string name)
    {
        string tags = _scratch.Write(
            "tags", ";FFMETADATA1\ncom.apple.quicktime.model=Phone\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=9\ntitle=Dusk\n");
        string path = Ffprobe.Make(
            $"{Clip} -i {tags} -map_metadata 1 -metadata:s:v language=deu -movflags use_metadata_tags", _scratch[name]);

        Convert(path, path);

        string shown = Cli.RunTool(Tools.Require("ffprobe"), [path]).Succeeded().Error;
        Assert.All(["model: Phone", "title *: Dusk", @"\(deu\): Video"], line => Assert.Matches($"(?i){line}", shown));
    }

    [SkippableFact]
    public void In_a_folder_a_limit_counts_files_and_leaves_their_sound_whole()
    {
        Directory.CreateDirectory(_scratch["in"]);
        string input = Ffprobe.Make($"{Clip} {Tone}", _scratch["in/a.mp4"]);

        Cli.Run("denoise", _scratch["in"], _scratch["out"], "-f", "copy", "--to", "mp4", "--frames", "1").Succeeded();

        Assert.Equal(Ffprobe.Times(input, "a").Length, Ffprobe.Times(_scratch["out/a.mp4"], "a").Length);
    }

    [SkippableFact]
    public void The_sound_ends_with_the_frames_that_were_asked_for()
    {
        string input = Ffprobe.Make($"{Clip} {Tone}", _scratch["in.mp4"]);

        Cli.Run("denoise", input, _scratch["out.mp4"], "-f", "copy", "--frames", "15").Succeeded();

        Assert.Equal(15, Ffprobe.Frames(_scratch["out.mp4"]));
        Assert.InRange(Ffprobe.Times(_scratch["out.mp4"], "a")[^1], 0.45, 0.55);
    }

    [SkippableTheory]
    [InlineData("in.avi", "-c:v ffv1 -pix_fmt yuv422p10le", "yuv422p10le")]
    [InlineData("in.nut", "-c:v ffv1 -pix_fmt gray16le", "gray16le")]
    [InlineData("in.mov", "-c:v png -pix_fmt rgb24", "rgb24")]
    [InlineData("in.mpg", "-q:v 2", "yuv420p")]
    [InlineData("in.ts", "-c:v libx264", "yuv420p")]
    [InlineData("in.h264", "-pix_fmt yuv420p", "yuv420p")]
    public void What_ffmpeg_reads_arrives_as_it_decodes_it(string name, string options, string format)
    {
        string input = Ffprobe.Make($"{Clip} {options}", _scratch[name]);

        Assert.Equal(Ffprobe.Decode(input, $"format={format}"), File.ReadAllBytes(Convert(input, _scratch["out.raw"])));
    }

    [SkippableFact]
    public void Compressed_video_passes_through_pipes()
    {
        byte[] input = File.ReadAllBytes(Ffprobe.Make(Clip, _scratch["in.mkv"]));

        byte[] output = Cli.Pipe(input, "denoise", "-", "-", "--to", "h264", "-f", "copy").Succeeded().Output;

        Assert.Equal("30 30000/1001", Ffprobe.Video(_scratch.Write("out.h264", output)).Of("nb_read_frames", "r_frame_rate"));
    }

    [SkippableTheory]
    [InlineData("yuv420p", "pc", 64)]
    [InlineData("yuv420p", "tv", 64)]
    [InlineData("yuyv422", "pc", 64)]
    [InlineData("nv21", "tv", 64)]
    [InlineData("yuv444p10le", "tv", 64)]
    [InlineData("yuv444p", "pc", 63)]
    [InlineData("bgr24", "pc", 63)]
    [InlineData("gray", "pc", 64)]
    [InlineData("gray16le", "pc", 64)]
    public void A_player_shows_the_colour_that_went_in(string format, string range, int side)
    {
        bool isGray = format.StartsWith("gray", StringComparison.Ordinal);
        byte[] rgb = isGray ? [24, 24, 24] : [230, 40, 20];
        string picture = $"color=0x{System.Convert.ToHexString(rgb)}:s=64x64:d=0.08,format=rgb24";
        string input = Ffprobe.Make(
            $"-f lavfi -i {picture},scale={side}:{side}:out_range={range},format={format} -f rawvideo", _scratch["in.raw"]);

        var settings = new SourceSettings { Size = (side, side), FormatName = format, IsFullRange = range == "pc" };
        byte[] shown = Ffprobe.Decode(Convert(input, _scratch["out.mp4"], settings), "scale=flags=accurate_rnd,format=rgb24");

        Assert.Equal(2 * 64 * 64 * 3, shown.Length);
        Assert.All(shown, (sample, i) => Assert.InRange(sample - rgb[i % 3], -4, 4));
    }

    [SkippableFact]
    public void A_still_of_HD_video_is_converted_with_its_own_matrix()
    {
        string input = Ffprobe.Make(
            "-f lavfi -i color=0xe62814:s=64x64,format=rgb24,scale=out_color_matrix=bt709,format=yuv420p"
                + " -colorspace bt709 -frames:v 1",
            _scratch["in.mp4"]);

        byte[] rgb = Inputs.FirstFrame(Convert(input, _scratch["out.ppm"])).Bytes;

        AssertAlike([0xe6, 0x28, 0x14], rgb[..3], 2);
    }

    [SkippableFact]
    public void The_bitrate_is_kept()
    {
        Tools.Require("ffmpeg");
        string input = _scratch.Write(
            "in.y4m", Y4m("W96 H64 F25:1 Cmono", Enumerable.Range(0, 100).Select(seed => Noise(6144, seed))));

        Cli.Run("denoise", input, _scratch["out.h264"], "-f", "copy", "--bitrate", "200k").Succeeded();

        Assert.InRange(_scratch.Read("out.h264").Length * 8 / 4, 150_000, 260_000);
    }

    [SkippableTheory]
    [InlineData("-y.mp4", "concat:a|b.mkv")]
    [InlineData("pipe:0", "subfile,,start,0,end,9,,:$(touch x) %.mp4")]
    public void A_name_is_never_taken_for_an_option_or_a_protocol(string input, string output)
    {
        File.Move(Ffprobe.Make(Clip, _scratch["in.mp4"]), _scratch[input]);

        const string Line = "cd \"$1\" && exec \"$0\" denoise -f copy -- \"$2\" \"$3\"";
        Cli.RunTool("/bin/sh", ["-c", Line, Cli.Program, _scratch.Folder, input, output]).Succeeded();

        Assert.Equal(30, Ffprobe.Frames(_scratch[output]));
        Assert.Equal(2, _scratch.Names.Length);
    }

    [SkippableFact]
    public void A_cut_off_file_gives_its_whole_frames_and_an_error_and_is_not_replaced()
    {
        byte[] cut = File.ReadAllBytes(Ffprobe.Make($"{Clip} -g 1", _scratch["in.mkv"]))[..^9000];
        string input = _scratch.Write("in.mkv", cut);

        AssertRefused<InputException>(() => Convert(input, _scratch["out.y4m"]), "in.mkv is cut off after frame");
        AssertRefused<InputException>(() => Convert(input, input), "cut off");

        Assert.InRange(Ffprobe.Frames(_scratch["out.y4m"]), 10, 29);
        Assert.Equal(cut, _scratch.Read("in.mkv"));
    }

    [SkippableTheory]
    [InlineData("in.mkv")]
    [InlineData("in.mp4")]
    public void A_cut_off_file_with_sound_gives_all_that_is_left_of_both(string name)
    {
        string whole = Ffprobe.Make($"{Clip} {Tone} -g 1 -c:a aac -shortest -movflags faststart", _scratch[name]);
        string input = _scratch.Write(name, File.ReadAllBytes(whole).AsSpan(..^9000)), output = _scratch["out.mp4"];

        var result = Cli.Run("denoise", input, output, "-f", "copy").Failed(1);

        Assert.Contains($"cut off after frame {Ffprobe.Frames(output)}:", result.Error, StringComparison.Ordinal);
        Assert.InRange(Ffprobe.Times(output, "a")[^1] - Ffprobe.Times(output)[^1], -0.1, 0.1);
    }

    [SkippableTheory]
    [InlineData("-c:a aac", "out.y4m", "the sound", false)]
    [InlineData("-pix_fmt yuv420p10le", "out.mkv", "the depth beyond 8 bits", true)]
    [InlineData("-pix_fmt yuv422p", "out.mkv", "the colour's full resolution", true)]
    [InlineData("-c:v ffv1", "out.mkv", "the exact values of lossless video", true)]
    [InlineData("-qp 0", "out.mkv", "the exact values of lossless video", true)]
    [InlineData("-metadata:s:v stereo_mode=left_right", "out.mkv", "the 'Stereo 3D' tag", true)]
    [InlineData("-c:v libvpx -auto-alt-ref 0 -pix_fmt yuva420p", "out.mkv", "the alpha channel", true)]
    [InlineData("-c:a flac", "out.mp4", "the flac sound as it is", false)]
    [InlineData("-map 0 -map 0", "out.mkv", "the further video tracks", true)]
    public void What_is_lost_gets_a_warning_and_in_place_a_refusal(string options, string output, string loss, bool isRefused)
    {
        string input = Ffprobe.Make($"{Clip} {Tone} {options}", _scratch["in.mkv"]);

        var result = Cli.Run("denoise", input, _scratch[output], "-f", "copy", "--frames", "2").Succeeded();

        Assert.Contains($"cannot keep {loss}", result.Error, StringComparison.Ordinal);
        Assert.Equal(isRefused, Record.Exception(() => Convert(input, input)) is UsageException);
    }

    [SkippableTheory]
    [InlineData("in.ts", "-c:a aac -filter:a:0 aselect=0")]
    [InlineData("in.mov", "-c:a aac -c:a:0 pcm_mulaw")]
    public void A_sound_track_that_ffmpeg_cannot_read_is_left_out_and_the_next_is_kept(string name, string options)
    {
        byte[] file = File.ReadAllBytes(Ffprobe.Make($"{Clip} {Tone} -map 0 -map 1 -map 1 {options}", _scratch[name]));
        if (file.AsSpan().LastIndexOf("ulaw"u8) is >= 0 and var codec)
        {
            "abcd"u8.CopyTo(file.AsSpan(codec));
        }

        string input = _scratch.Write("in.mkv", file);

        var result = Cli.Run("denoise", input, _scratch["out.mp4"], "-f", "copy").Succeeded();

        Assert.Contains("cannot keep the empty or unreadable sound tracks", result.Error, StringComparison.Ordinal);
        Assert.Equal(Ffprobe.Times(input, "a:1").Length, Ffprobe.Times(_scratch["out.mp4"], "a").Length);
        AssertRefused<UsageException>(() => Convert(input, input), "would lose the empty or unreadable sound tracks");
    }

    [SkippableFact]
    public void A_stereo_tag_that_says_flat_is_no_loss()
    {
        string input = Ffprobe.Make($"{Clip} -metadata:s:v stereo_mode=mono", _scratch["in.mkv"]);

        Assert.Empty(Cli.Run("denoise", input, input, "-f", "copy").Succeeded().Error);
    }

    [SkippableFact]
    public void An_MP4_with_XMP_or_a_trailer_is_not_replaced()
    {
        byte[] plain = File.ReadAllBytes(Ffprobe.Make(Clip, _scratch["in.mp4"]));

        Assert.All([[0, 0, 0, 40, .. "uuid"u8, .. Noise(32)], Noise(40)], annex =>
        {
            string path = _scratch.Write("in.mp4", [.. plain, .. annex]);
            AssertRefused<UsageException>(() => Convert(path, path), "would lose the XMP or the camera maker's data");
        });
    }

    [SkippableFact]
    public void Sound_that_Matroska_cannot_hold_keeps_its_samples_as_FLAC()
    {
        string input = Ffprobe.Make($"{Clip} {Tone} -c:a pcm_bluray -ar 48000", _scratch["in.m2ts"]);

        string output = Convert(input, _scratch["out.mkv"]);

        Assert.Equal(Sound(input), Sound(output));

        byte[] Sound(string path) => File.ReadAllBytes(Ffprobe.Make("-i", path, "-f", "s16le", _scratch["sound"]));
    }

    [SkippableFact]
    public void A_header_that_counts_only_the_first_fragment_does_not_let_a_part_replace_the_whole()
    {
        string path = Ffprobe.Make($"{Clip} -g 5 -movflags frag_keyframe", _scratch["in.mp4"]);

        Cli.Run("denoise", path, path, "-f", "copy", "--frames", "10").Failed(2, "could lose its later frames");
        byte[] ser = Cli.Run("denoise", path, "-", "-f", "copy", "--to", "ser").Succeeded().Output;

        using var piped = Inputs.Open(_scratch.Write("out.ser", ser), new());
        Assert.Equal((30, 30), (Ffprobe.Frames(path), piped.FrameCount));
    }

    [SkippableFact]
    public void A_damaged_file_gets_a_warning_and_is_not_replaced()
    {
        byte[] damaged = File.ReadAllBytes(Ffprobe.Make($"{Clip} -g 1", _scratch["in.mkv"]));
        Noise(3000).CopyTo(damaged, damaged.Length / 2);
        string input = _scratch.Write("in.mkv", damaged);

        Cli.Run("denoise", input, input, "-f", "copy").Failed(2, "damaged in places", "would lose what could not be decoded");

        Assert.Equal(damaged, _scratch.Read("in.mkv"));
    }

    [SkippableFact]
    public void A_change_of_size_gets_a_warning_keeps_the_times_and_is_refused_in_place()
    {
        const string Uneven = "-f lavfi -i testsrc2=s=128x96:r=25:d=1,select='not(between(n,5,15))' -vsync 0";
        const string Even = "-f lavfi -i testsrc2=s=96x64:r=25:d=1";
        byte[] first = File.ReadAllBytes(Ffprobe.Make($"{Even} -c:v libx264 -bf 0", _scratch["a.ts"]));
        byte[] second = File.ReadAllBytes(Ffprobe.Make($"{Uneven} -c:v libx264 -bf 0 -output_ts_offset 1", _scratch["b.ts"]));
        string input = Ffprobe.Make($"-i {_scratch.Write("both.ts", [.. first, .. second])} -c copy", _scratch["in.mkv"]);

        var result = Cli.Run("denoise", input, _scratch["out.mkv"], "-f", "copy").Succeeded();

        Assert.Contains("changes from 96x64 yuv420p to 128x96 yuv420p at frame 26", result.Error, StringComparison.Ordinal);
        Assert.Equal(Ffprobe.Times(input), Ffprobe.Times(_scratch["out.mkv"]));
        AssertRefused<UsageException>(() => Convert(input, input), "would lose the size");
    }

    [SkippableFact]
    public void A_mosaic_stays_a_mosaic()
    {
        string frames = _scratch.Write("in.raw", Noise(2 * 96 * 64));
        string input = Ffprobe.Make($"-f rawvideo -pix_fmt bayer_grbg8 -s 96x64 -i {frames} -c copy", _scratch["in.nut"]);

        Assert.Equal("GRBG", Inputs.FirstFrame(input).Layout.Format.BayerOrder);
        Assert.Equal(_scratch.Read("in.raw"), File.ReadAllBytes(Convert(input, _scratch["out.raw"])));
    }

    [SkippableTheory]
    [InlineData("in.nut", "-c:v ffv1")]
    [InlineData("in.m2ts", "-c:v libx264")]
    [InlineData("in.wmv", "-q:v 2")]
    [InlineData("in.h264", "-pix_fmt yuv444p")]
    [InlineData("in.h264", "-aud 1")]
    [InlineData("in.mp4", "-vf noise=alls=99:allf=t -qp 1")]
    public void A_pipe_gives_the_frames_that_its_file_does(string name, string options)
    {
        string input = Ffprobe.Make($"{Clip} {options}", _scratch[name]);

        var result = Cli.Pipe(_scratch.Read(name), "denoise", "-", "-", "--to", "raw", "-f", "copy").Succeeded();

        Assert.Equal(Ffprobe.Decode(input, "null"), result.Output);
    }

    [SkippableFact]
    public void Sound_that_is_left_behind_or_out_of_step_gets_a_warning()
    {
        string input = Ffprobe.Make($"{Clip} {Tone}", _scratch["in.mkv"]);

        var piped = Cli.Pipe(_scratch.Read("in.mkv"), "denoise", "-", _scratch["out.mkv"], "-f", "copy").Succeeded();
        var faster = Cli.Run("denoise", input, _scratch["out.mkv"], "-f", "copy", "--framerate", "60").Succeeded();

        Assert.Contains("The sound of standard input is left out", piped.Error, StringComparison.Ordinal);
        Assert.Matches("^[^\n]*not that of the sound.\n$", faster.Error);
    }

    [Fact]
    public void A_URL_that_cannot_be_read_is_not_called_a_missing_file() =>
        AssertRefused<InputException>(() => Inputs.Open("other://camera", new()), "only rtsp:// ones");

    [SkippableTheory]
    [InlineData("in/a.avi")]
    [InlineData("in/a.m2v")]
    public void In_a_folder_a_video_of_another_container_becomes_MP4_by_name_too(string name)
    {
        Directory.CreateDirectory(_scratch["in"]);
        Ffprobe.Make(Clip, _scratch[name]);
        Ffprobe.Make(Tone, _scratch["in/memo.m4a"]);

        var result = Cli.Run("denoise", _scratch["in"], _scratch["out"], "-f", "copy").Succeeded();

        Assert.Contains("no picture: memo.m4a.", result.Error, StringComparison.Ordinal);
        Assert.Equal(30, Ffprobe.Frames(_scratch["out/a.mp4"]));
    }

    [SkippableFact]
    public void A_file_without_video_is_named_with_the_reason()
    {
        string sound = Ffprobe.Make(Tone, _scratch["sound.mp4"]);
        string headless = _scratch.Write("a.mp4", _scratch.Read("sound.mp4").AsSpan(0, 999));

        AssertRefused<InputException>(() => Inputs.FirstFrame(sound), "sound.mp4: it holds no video");
        AssertRefused<InputException>(() => Inputs.FirstFrame(headless), "moov atom not found", $"  {headless}: Invalid data");
    }

    private static void AssertAlike(byte[] expected, byte[] actual, double meanError)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Average(), 0, meanError);
    }
}
