using System.Diagnostics;

namespace VideoReport;

internal static class Ffmpeg
{
    public static Clip Filter(Clip clip, string filter) =>
        Clip.From(clip.Layout, Run(clip, "-vf", filter, "-f", "rawvideo").Chunk((int)clip.Layout.FrameBytes));

    public static int H264Bytes(Clip clip) => Run(clip, "-c:v", "libx264", "-crf", "23", "-threads", "1", "-f", "h264").Length;

    /// <summary>What ffmpeg writes for a clip at 25 frames a second, given its output options.</summary>
    public static byte[] Run(Clip clip, params string[] options)
    {
        string size = $"{clip.Layout.Width}x{clip.Layout.Height}";
        string[] input = ["-v", "error", "-f", "rawvideo", "-pix_fmt", clip.Format.Name, "-s", size, "-r", "25", "-i", "-"];
        using var ffmpeg = Process.Start(new ProcessStartInfo("ffmpeg", [.. input, .. options, "-"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        using var written = new MemoryStream();
        var reading = ffmpeg.StandardOutput.BaseStream.CopyToAsync(written);
        foreach (byte[] frame in clip.Bytes())
        {
            ffmpeg.StandardInput.BaseStream.Write(frame);
        }

        ffmpeg.StandardInput.Close();
        reading.Wait();
        ffmpeg.WaitForExit();
        return ffmpeg.ExitCode == 0 ? written.ToArray() : throw new IOException($"ffmpeg exited with {ffmpeg.ExitCode}.");
    }
}
