using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace EdgeDenoise.Tests.Deploy;

[SupportedOSPlatform("linux")]
public class DeployTests
{
    private const string Host = LoopbackBoard.Host;

    [SkippableFact]
    public void A_first_install_verifies_then_starts_the_native_build_and_a_second_run_changes_nothing()
    {
        using var board = new LoopbackBoard();

        Succeeds(Deploy(board, "v1"), "Verifying", "verified", "is running", "holds the camera", "systemctl stop edgedenoise");
        Succeeds(Deploy(board, "v1"), "already running");

        Assert.Equal("v1", board.Running);
        Assert.Equal(File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "hw/rig.json")), File.ReadAllText(board.RigFile));
        Assert.Equal(UnixFileMode.None, File.GetUnixFileMode(board.RigFile) & UnixFileMode.OtherRead);
        Assert.Contains("/opt/edgedenoise/current/edgedenoise", File.ReadAllText(board.UnitFile));
        Assert.All(board.Calls("dotnet"), call => Assert.Matches("-r linux-arm64 .* -p:PublishAot=true$", call));
        Assert.EndsWith("/opt/edgedenoise/current/edgedenoise", new FileInfo(board.CommandLink).LinkTarget);
        Assert.Single(board.Calls("useradd"));
        Assert.Single(board.Calls("systemctl restart"));
        Assert.Single(board.Calls("systemctl --quiet enable"));
        Assert.Equal(1, board.ReleaseCount);
        Assert.False(board.HasUploads);
    }

    [SkippableFact]
    public void The_real_program_verifies_and_accepts_the_sample_rig_file()
    {
        using var board = new LoopbackBoard();
        string dotnetRoot = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        board.SetProgram($"""[ "$1" = start ] || DOTNET_ROOT='{dotnetRoot}' exec '{Cli.Program}' "$@" """);

        Succeeds(board.Deploy(Host), "checks passed", "is running");
    }

    [SkippableFact]
    public void Upgrades_keep_the_rig_file_and_one_earlier_version_to_roll_back_to()
    {
        using var board = new LoopbackBoard();
        Succeeds(Deploy(board, "v1"));
        Fails(board.Deploy("--rollback", Host), "no earlier version");
        File.WriteAllText(board.RigFile, "the owner's settings");

        Succeeds(Deploy(board, "v2"), "Keeping");
        Succeeds(Deploy(board, "v3"));
        Succeeds(Deploy(board, "v3"));
        Assert.Equal(("v3", 2), (board.Running, board.ReleaseCount));

        Succeeds(board.Deploy("--rollback", Host));
        Assert.Equal("v2", board.Running);
        Assert.Equal("the owner's settings", File.ReadAllText(board.RigFile));
    }

    [SkippableTheory]
    [InlineData("v3", "start", "Rolled back")]
    [InlineData("v3 crashes", "nothing", "Rolled back")]
    [InlineData("v3", "verify", "verify failed")]
    [InlineData("v3", "run", "refuses")]
    public void A_failed_upgrade_leaves_both_earlier_versions_as_they_were(string version, string failingCommand, string message)
    {
        using var board = new LoopbackBoard();
        Succeeds(Deploy(board, "v1"));
        Succeeds(Deploy(board, "v2"));

        Fails(Deploy(board, version, failingCommand), message);

        Assert.Equal(("v2", 2), (board.Running, board.ReleaseCount));
        Assert.False(board.HasUploads);
        Succeeds(board.Deploy("--rollback", Host));
        Assert.Equal("v1", board.Running);
    }

    [SkippableFact]
    public void A_hang_up_in_mid_switch_does_not_stop_the_rollback()
    {
        using var board = new LoopbackBoard();
        Succeeds(Deploy(board, "v1"));

        // The signal goes to the ssh session's own process group.
        board.SetProgram("""[ "$1" != start ] || { kill -HUP 0; exit 1; }""");
        Fails(board.Deploy(Host));

        Cli.WaitUntil(() => board.Running == "v1" && board.ReleaseCount == 1, "the first version runs again");
    }

    [SkippableFact]
    public void A_failed_first_install_shows_the_log_and_leaves_no_service()
    {
        using var board = new LoopbackBoard();

        Fails(Deploy(board, "v1", failingCommand: "start"), "the journal's last line", "switched off");

        Assert.Equal((null, 0), (board.Running, board.ReleaseCount));
        Assert.False(File.Exists(board.UnitFile));
    }

    [SkippableTheory]
    [InlineData("armv7l", 32, "2.36", "32-bit")]
    [InlineData("aarch64", 32, "2.36", "32-bit")]
    [InlineData("x86_64", 64, "2.36", "ARM64")]
    [InlineData("aarch64", 64, "2.24", "glibc 2.24")]
    public void A_board_that_cannot_run_it_is_told_why_before_publishing(string machine, int bits, string glibc, string message)
    {
        using var board = new LoopbackBoard();
        board.Describe(machine, bits, glibc);

        Fails(Deploy(board, "v1"), message);

        Assert.True(board.IsUntouched);
        Assert.Empty(board.Calls("dotnet"));
    }

    [SkippableFact]
    public void An_old_glibc_gets_the_JIT_build_and_refuses_a_native_tarball()
    {
        using var board = new LoopbackBoard();
        board.Describe("aarch64", 64, glibc: "2.31");

        Succeeds(Deploy(board, "v1"), "Using the JIT build", "glibc 2.31");
        Assert.EndsWith("-p:PublishAot=false --self-contained", Assert.Single(board.Calls("dotnet")));

        Succeeds(board.Deploy("--tarball", board.PathOf("native.tar.gz")));
        Fails(board.Deploy("--from", board.PathOf("native.tar.gz"), Host), "--jit");
    }

    [SkippableFact]
    public void Missing_cross_tools_mean_the_JIT_build()
    {
        using var board = new LoopbackBoard();
        board.HideFromHost("clang");

        Succeeds(Deploy(board, "v1"), "Using the JIT build", "lacks clang");

        Assert.Contains("-p:PublishAot=false", Assert.Single(board.Calls("dotnet")));
    }

    [SkippableFact]
    public void A_dry_run_publishes_and_changes_nothing()
    {
        using var board = new LoopbackBoard();

        Succeeds(board.Deploy("--dry-run", Host), "glibc 2.36", "Would copy the native build");
        Succeeds(board.Deploy("--dry-run", "--rollback", Host), "Would switch");
        Succeeds(board.Deploy("--dry-run", "--tarball", board.PathOf("out.tar.gz")), "Would write");

        Assert.True(board.IsUntouched);
        Assert.Empty(board.Calls("dotnet"));
        Assert.False(File.Exists(board.PathOf("out.tar.gz")));
    }

    [SkippableFact]
    public void A_tarball_is_made_without_a_board_and_installed_without_publishing()
    {
        using var board = new LoopbackBoard();
        string tarball = board.PathOf("it's a: build.tar.gz");
        board.SetProgram(Program("v1"));

        Succeeds(board.Deploy("--tarball", tarball));
        Assert.True(board.IsUntouched);
        Assert.Equal(
            ["BUILD", "LICENSE", "MACHINE", "edgedenoise", "edgedenoise.service", "install.sh", "rig.json"], FilesIn(tarball));

        Succeeds(board.Deploy("--from", tarball, Host));
        Assert.Equal("v1", board.Running);
        Assert.Single(board.Calls("dotnet"));

        File.WriteAllBytes(tarball, File.ReadAllBytes(tarball)[..^200]);
        Fails(board.Deploy("--from", tarball, Host), "not a whole tarball");
    }

    [SkippableFact]
    public void A_tarball_installs_only_on_its_own_kind_of_machine()
    {
        using var board = new LoopbackBoard();
        board.SetProgram(Program("v1"));
        string x64 = board.PackTarball("x86_64"), arm64 = board.PackTarball("aarch64");

        Fails(board.Deploy("--from", x64, Host), "is for x86_64");
        board.Describe("x86_64", 64, glibc: "2.36");
        Fails(board.Deploy("--from", arm64, Host), "is for aarch64");
        Assert.True(board.IsUntouched);

        Succeeds(board.Deploy("--from", x64, Host));
        Assert.Equal("v1", board.Running);
    }

    [SkippableFact]
    public void A_board_with_the_Debian_package_is_left_to_apt()
    {
        using var board = new LoopbackBoard();
        Directory.CreateDirectory(board.PathOf("root/usr/lib/edgedenoise"));
        File.WriteAllText(board.PathOf("root/usr/lib/edgedenoise/edgedenoise"), "");

        Fails(Deploy(board, "v1"), "apt remove edgedenoise");

        Assert.False(Directory.Exists(board.PathOf("root/opt")));
    }

    [SkippableFact]
    public void One_bad_board_does_not_stop_the_others_and_they_share_one_publish()
    {
        using var board = new LoopbackBoard();
        board.SetProgram(Program("v1"));

        Fails(board.Deploy("stranger", Host, "second"), "Cannot log in to stranger", "already running", "Failed on stranger.");

        Assert.Equal("v1", board.Running);
        Assert.Single(board.Calls("dotnet"));
    }

    [SkippableFact]
    public void Bad_usage_exits_2()
    {
        using var board = new LoopbackBoard();
        string[][] mistakes =
            [[], ["--rolback", Host], [Host, "--from"], ["--tarball", board.PathOf("t"), Host], ["--rollback", "--jit", Host]];

        Assert.All(mistakes, arguments => Assert.Equal(2, board.Deploy(arguments).ExitCode));
        Assert.True(board.IsUntouched);
    }

    private static (int ExitCode, string Output) Deploy(LoopbackBoard board, string version, string failingCommand = "nothing")
    {
        board.SetProgram(Program(version, failingCommand));
        return board.Deploy(Host);
    }

    private static string Program(string version, string failingCommand = "nothing") =>
        $"case $1 in {failingCommand}) exit 1 ;; verify) echo verified ;; start) echo {version} ;; esac";

    private static void Succeeds((int ExitCode, string Output) run, params string[] phrases) => Ends(0, run, phrases);

    private static void Fails((int ExitCode, string Output) run, params string[] phrases) => Ends(1, run, phrases);

    private static void Ends(int exitCode, (int ExitCode, string Output) run, string[] phrases) =>
        Assert.True(run.ExitCode == exitCode && phrases.All(run.Output.Contains), $"Exit {run.ExitCode}:\n{run.Output}");

    private static string[] FilesIn(string tarball)
    {
        using var reader = new TarReader(new GZipStream(File.OpenRead(tarball), CompressionMode.Decompress));
        var names = new List<string>();
        while (reader.GetNextEntry() is { } entry)
        {
            names.Add(Path.GetFileName(entry.Name));
        }

        return [.. names.Where(name => name != "").Order(StringComparer.Ordinal)];
    }
}
