using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;

namespace EdgeDenoise.Tests.Deploy;

/// <summary>A real sshd on loopback. Its sessions install under a temporary root, with stand-ins for systemd and users.</summary>
[SupportedOSPlatform("linux")]
internal sealed class LoopbackBoard : IDisposable
{
    public const string Host = "board";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly string folder;
    private readonly Process server;

    public LoopbackBoard()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux.");
        (string sshd, string keygen, _) = (Tools.Require("sshd"), Tools.Require("ssh-keygen"), Tools.Require("ssh"));
        if (Environment.IsPrivilegedProcess)
        {
            Directory.CreateDirectory("/run/sshd"); // Run by root, sshd refuses to start without it.
        }

        folder = Directory.CreateTempSubdirectory("edgedenoise-board-").FullName;
        Directory.CreateDirectory(PathOf("uploads"));
        LinkStandIns("board-bin", "systemctl", "journalctl", "sudo", "uname", "getconf", "getent", "useradd", "usermod", "chgrp");
        LinkStandIns("board-bin", "sleep", "sync");
        LinkStandIns("host-bin", "dotnet", "clang", "objcopy", "aarch64-linux-gnu-gcc", "aarch64-linux-gnu-objcopy");
        Describe("aarch64", bits: 64, glibc: "2.36");
        Run(keygen, ["-q", "-t", "ed25519", "-N", "", "-f", PathOf("key")]);
        server = StartServer(sshd);
    }

    public string RigFile => PathOf("root/etc/edgedenoise/rig.json");

    public string CommandLink => PathOf("root/usr/local/bin/edgedenoise");

    public string UnitFile => PathOf("root/etc/systemd/system/edgedenoise.service");

    /// <summary>The version that the service runs, if it is up.</summary>
    public string? Running => File.Exists(PathOf("running")) ? File.ReadAllText(PathOf("running")).Trim() : null;

    public int ReleaseCount => Directory.GetDirectories(PathOf("root/opt/edgedenoise/releases")).Length;

    public bool IsUntouched => !Directory.Exists(PathOf("root")) && Calls("systemctl").Length == 0 && !HasUploads;

    public bool HasUploads => Directory.EnumerateFileSystemEntries(PathOf("uploads")).Any();

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>The calls to stand-ins that begin with some text.</summary>
    public string[] Calls(string start) => File.Exists(PathOf("calls"))
        ? [.. File.ReadLines(PathOf("calls")).Where(call => call.StartsWith(start, StringComparison.Ordinal))]
        : [];

    public void Describe(string machine, int bits, string glibc)
    {
        File.WriteAllText(PathOf("machine"), machine);
        File.WriteAllText(PathOf("LONG_BIT"), $"{bits}");
        File.WriteAllText(PathOf("GNU_LIBC_VERSION"), $"glibc {glibc}");
    }

    /// <summary>Sets the shell script that publishing yields in place of the program.</summary>
    public void SetProgram(string script) => WriteScript("edgedenoise", script);

    /// <summary>Packs that script as a release's tarball for a kind of machine, and gives its path.</summary>
    public string PackTarball(string machine)
    {
        string published = Directory.CreateDirectory(PathOf(machine)).FullName, tarball = PathOf($"{machine}.tar.gz");
        File.Copy(PathOf("edgedenoise"), Path.Combine(published, "edgedenoise"));
        Run(Path.Combine(TestData.RepositoryRoot, "packaging/make-tarball"), [published, "native", machine, tarball]);
        return tarball;
    }

    /// <summary>Takes a program off this machine's PATH as deploy-pi.sh sees it.</summary>
    public void HideFromHost(string name)
    {
        Directory.CreateDirectory(PathOf("usr-bin"));
        foreach (string program in Directory.GetFiles("/usr/bin").Where(program => Path.GetFileName(program) != name))
        {
            File.CreateSymbolicLink(PathOf($"usr-bin/{Path.GetFileName(program)}"), program);
        }

        File.Delete(PathOf($"host-bin/{name}"));
    }

    /// <summary>Runs deploy-pi.sh, and gives its exit code and all that it printed.</summary>
    public (int ExitCode, string Output) Deploy(params string[] arguments) =>
        Run(Path.Combine(TestData.RepositoryRoot, "deploy-pi.sh"), ["--ssh-config", PathOf("ssh_config"), .. arguments]);

    public void Dispose()
    {
        server.Kill(entireProcessTree: true);
        server.WaitForExit();
        server.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private Process StartServer(string sshd)
    {
        WriteScript("session", $"""
            export BOARD='{folder}' DESTDIR='{PathOf("root")}' TMPDIR='{PathOf("uploads")}'
            export PATH='{PathOf("board-bin")}':/usr/bin:/bin
            exec sh -c "$SSH_ORIGINAL_COMMAND"
            """);

        // Another test may take the port between its being found free and sshd binding it.
        for (int attempt = 0; attempt < 5; attempt++)
        {
            WriteSshConfigs(FreePort());
            Process process = Process.Start(sshd, ["-D", "-f", PathOf("sshd_config"), "-E", PathOf("sshd.log")]);
            if (SpinWait.SpinUntil(() => File.Exists(PathOf("sshd.pid")) || process.HasExited, Patience) && !process.HasExited)
            {
                return process;
            }

            process.Kill();
            process.Dispose();
        }

        throw new InvalidOperationException($"sshd did not start: {File.ReadAllText(PathOf("sshd.log"))}");
    }

    private void WriteSshConfigs(int port)
    {
        File.WriteAllText(PathOf("sshd_config"), $"""
            ListenAddress 127.0.0.1:{port}
            HostKey {PathOf("key")}
            AuthorizedKeysFile {PathOf("key.pub")}
            AuthenticationMethods publickey
            PidFile {PathOf("sshd.pid")}
            StrictModes no
            PermitUserRC no
            SetEnv HOME={folder}
            ForceCommand {PathOf("session")}
            """);

        // Every name leads to this server. The host "stranger" asks for a user that it does not have.
        File.WriteAllText(PathOf("ssh_config"), $"""
            Host stranger
              User edgedenoise-stranger
            Host *
              HostName 127.0.0.1
              Port {port}
              IdentityFile {PathOf("key")}
              IdentityAgent none
              IdentitiesOnly yes
              BatchMode yes
              UserKnownHostsFile {PathOf("known_hosts")}
              StrictHostKeyChecking accept-new
            """);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void LinkStandIns(string bin, params string[] names)
    {
        Directory.CreateDirectory(PathOf(bin));
        foreach (string name in names)
        {
            File.CreateSymbolicLink(
                PathOf($"{bin}/{name}"), Path.Combine(TestData.RepositoryRoot, "tests/EdgeDenoise.Tests/Deploy/stand-in.sh"));
        }
    }

    private void WriteScript(string name, string script)
    {
        File.WriteAllText(PathOf(name), $"#!/bin/sh\n{script}\n");
        File.SetUnixFileMode(PathOf(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private (int ExitCode, string Output) Run(string program, string[] arguments)
    {
        string systemPath = Directory.Exists(PathOf("usr-bin")) ? PathOf("usr-bin") : "/usr/bin:/bin";
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            Environment = { ["BOARD"] = folder, ["PATH"] = $"{PathOf("host-bin")}:{systemPath}" },
        })!;
        process.StandardInput.Close();
        Task<string> output = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not end.");
        }

        return (process.ExitCode, output.GetAwaiter().GetResult());
    }
}
