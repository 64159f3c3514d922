using System.Runtime.Versioning;

namespace EdgeDenoise.Tests.Formats.Encoded;

/// <summary>A script on PATH that notes each run of ffmpeg, may change or end it, and then becomes the real one.</summary>
[SupportedOSPlatform("linux")]
internal sealed class FfmpegWrapper
{
    private readonly Scratch _scratch;

    /// <param name="prelude">Shell commands that see the arguments. FFMPEG names the real program.</param>
    public FfmpegWrapper(Scratch scratch, string prelude = "", Dictionary<string, string>? variables = null)
    {
        (_scratch, Variables) = (scratch, variables ?? []);
        string script = $$"""
            #!/bin/sh
            FFMPEG={{Tools.Require("ffmpeg")}}
            case "$*" in *pipe:0*) echo "$$ $*" >>{{scratch["encoders"]}} ;; esac
            {{prelude}}
            exec $FFMPEG "$@"
            """;
        File.SetUnixFileMode(scratch.Write("bin/ffmpeg", script), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Variables["PATH"] =
            $"{scratch["bin"]}:{Variables.GetValueOrDefault("PATH") ?? Environment.GetEnvironmentVariable("PATH")}";
    }

    public Dictionary<string, string> Variables { get; }

    /// <summary>The arguments of the last ffmpeg that was given frames, after its process id.</summary>
    public string LastEncoder => File.ReadLines(_scratch["encoders"]).Last();

    public bool EncoderIsRunning => Cli.IsRunning(LastEncoder.Split(' ')[0]);

    public void SignalEncoder(string name) =>
        Cli.RunTool("/bin/sh", ["-c", "kill -s \"$0\" \"$1\"", name, LastEncoder.Split(' ')[0]]).Succeeded();
}
