using System.Diagnostics;
using System.Text;

namespace HardwareInLoop;

/// <summary>
/// The board under test, reached over ssh: a real Pi, or the virtual rig. Scripts run as root in a folder that holds the
/// program, and the folder goes when the suite ends.
/// </summary>
public sealed class Board : IDisposable
{
    public const string Folder = "/opt/edgedenoise-test";

    /// <summary>Generous, for an emulated board on a loaded machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly string? _target = Environment.GetEnvironmentVariable("EDGEDENOISE_RIG");
    private readonly string? _sshConfig = Environment.GetEnvironmentVariable("EDGEDENOISE_RIG_SSH_CONFIG");
    private readonly string _controlPath = Path.Combine(Path.GetTempPath(), $"edgedenoise-ssh-{Guid.NewGuid():N}");
    private Process? _connection;

    public bool IsVirtual => _target == "root@virtual-rig";

    /// <summary>Skips the test where no board is named. The first call connects and copies the program.</summary>
    public Board Require()
    {
        Skip.If(string.IsNullOrEmpty(_target), "Needs a board: run hw/virtual-rig, or set EDGEDENOISE_RIG to a Pi's user@host.");
        if (_connection is null)
        {
            string program = Tools.NativeArm64();
            _connection = Ssh("-M", "-N", "--", _target);
            WaitUntil(() => Path.Exists(_controlPath) || _connection.HasExited, "ssh connects");
            Assert.False(_connection.HasExited, _connection.HasExited ? _connection.StandardError.ReadToEnd() : null);
            foreach (string file in new[] { program, Path.Combine(Path.GetDirectoryName(program)!, "libvips.so.42") })
            {
                Write(Path.GetFileName(file), File.ReadAllBytes(file));
            }

            Run("chmod a+rx . edgedenoise libvips.so.42");
        }

        return this;
    }

    /// <summary>
    /// Skips the test on a Pi where a script fails. The virtual rig is built to have everything, so there it fails.
    /// </summary>
    public void Needs(string what, string script)
    {
        bool present = Require().Succeeds(script);
        Assert.True(present || !IsVirtual, $"The virtual rig lacks {what}.");
        Skip.IfNot(present, $"Needs {what} on the board.");
    }

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
        {
            Assert.True(clock.Elapsed < Patience, $"Timed out waiting until {what}.");
        }
    }

    /// <summary>Runs a script that must succeed, and returns what it printed.</summary>
    public string Run(string script, TimeSpan? patience = null) => Encoding.UTF8.GetString(Succeed(script, [], patience)).Trim();

    /// <summary>Runs a script that must fail with exit code 1, and returns its messages.</summary>
    public string Fail(string script)
    {
        var (exitCode, _, error) = Execute(script, []);
        Assert.True(exitCode == 1, $"Exit code {exitCode}, not 1, from {script}: {error}");
        return error;
    }

    public bool Succeeds(string script) => Execute(script, []).ExitCode == 0;

    public byte[] Read(string path) => Succeed($"cat {path}", []);

    public void Write(string path, byte[] content) => Succeed($"cat >{path}", content);

    public void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Starts a command that runs until it is stopped.</summary>
    public BoardProcess Start(string name, string command) => new(this, name, command);

    public void Dispose()
    {
        if (_connection is { HasExited: false })
        {
            Execute($"modprobe -r vivid; cd /; rm -rf {Folder}", []);
            _connection.Kill();
            File.Delete(_controlPath);
        }

        _connection?.Dispose();
    }

    private byte[] Succeed(string script, byte[] input, TimeSpan? patience = null)
    {
        var (exitCode, output, error) = Execute($"set -e\n{script}", input, patience);
        if (exitCode != 0)
        {
            Assert.Fail($"Exit code {exitCode} from {script}: {error}{Encoding.UTF8.GetString(output)}");
        }

        return output;
    }

    private (int ExitCode, byte[] Output, string Error) Execute(string script, byte[] input, TimeSpan? patience = null)
    {
        string quoted = $"PATH=/usr/sbin:/sbin:$PATH; mkdir -p {Folder}; cd {Folder} || exit; {script}"
            .Replace("'", @"'\''", StringComparison.Ordinal);
        using var ssh = Ssh("--", _target!, $"$([ \"$(id -u)\" = 0 ] || echo sudo -n) sh -c '{quoted}'");
        using var output = new MemoryStream();
        var error = ssh.StandardError.ReadToEndAsync();
        var transfers = Task.WhenAll(error, ssh.StandardOutput.BaseStream.CopyToAsync(output), Task.Run(() =>
        {
            using var stream = ssh.StandardInput.BaseStream;
            stream.Write(input);
        }));
        if (!ssh.WaitForExit(patience ?? Patience))
        {
            ssh.Kill();
            Assert.Fail($"Timed out: {script}");
        }

        transfers.Wait();
        return (ssh.ExitCode, output.ToArray(), error.Result);
    }

    // Every command shares one connection: a handshake takes an emulated board half a second.
    private Process Ssh(params string[] arguments)
    {
        string[] config = string.IsNullOrEmpty(_sshConfig) ? [] : ["-F", _sshConfig];
        return Process.Start(new ProcessStartInfo("ssh", [.. config, "-o", "BatchMode=yes", "-S", _controlPath, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }
}

/// <summary>There is one board, so its tests take turns.</summary>
[CollectionDefinition(nameof(OnTheBoard))]
public sealed class OnTheBoard : ICollectionFixture<Board>;
