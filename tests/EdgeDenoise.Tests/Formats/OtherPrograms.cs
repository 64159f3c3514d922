namespace EdgeDenoise.Tests.Formats;

/// <summary>Runs outside readers and writers in a test's folder. A test that needs a missing one is skipped.</summary>
internal static class OtherPrograms
{
    private static readonly Lazy<string?> PythonWithAstropy = new(() => ((string[])["/usr/bin/python3", "/usr/local/bin/python3"])
        .Where(File.Exists).FirstOrDefault(python =>
            Cli.RunTool(python, ["-c", "import importlib.util as u; exit(not u.find_spec('astropy'))"]).ExitCode == 0));

    /// <summary>Runs a shell line, in which <c>edgedenoise</c> is the program under test.</summary>
    /// <param name="tools">The other programs that the line needs.</param>
    public static RunResult Shell(this Scratch scratch, string line, params string[] tools)
    {
        Array.ForEach(tools, tool => Tools.Require(tool));
        string start = "cd \"$1\" || exit; PATH=\"$0:$PATH\"; ";
        return Cli.RunTool("/bin/sh", ["-c", start + line, Path.GetDirectoryName(Cli.Program)!, scratch.Folder]);
    }

    /// <summary>Runs Python with numpy as <c>np</c> and astropy's <c>fits</c>. It fails on any warning of theirs.</summary>
    public static void Astropy(this Scratch scratch, string script)
    {
        Skip.If(PythonWithAstropy.Value is null, "Needs Python with astropy.");
        const string Start = "import os, sys, warnings, numpy as np\nfrom astropy.io import fits\n"
            + "os.chdir(sys.argv[1])\nwarnings.simplefilter('error', UserWarning)\n";
        Cli.RunTool(PythonWithAstropy.Value, ["-c", Start + script, scratch.Folder]).Succeeded();
    }

    /// <summary>A raw file's stored counts, as dcraw reads them.</summary>
    public static ushort[] Dcraw(string path)
    {
        var result = Cli.RunTool(Tools.Require("dcraw"), ["-D", "-4", "-t", "0", "-c", path]).Succeeded();
        Assert.Empty(result.Error);
        int start = 0;
        for (int line = 0; line < 3; line++)
        {
            start = Array.IndexOf(result.Output, (byte)'\n', start) + 1;
        }

        return [.. result.Output[start..].Chunk(2).Select(pair => (ushort)((pair[0] << 8) | pair[1]))];
    }

    /// <summary>Every tag that exiftool finds in a file's content, and every warning that it has.</summary>
    public static string[] Exiftool(string path) =>
        Cli.RunTool(Tools.Require("exiftool"), ["-a", "-u", "-G1", "-s", "--System:all", path]).Succeeded().Text.Split('\n');
}
