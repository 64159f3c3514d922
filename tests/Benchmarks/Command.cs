using System.Diagnostics;

namespace Benchmarks;

internal static class Command
{
    /// <summary>Runs a program to its end and returns its standard output.</summary>
    public static string Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}.");
    }
}
