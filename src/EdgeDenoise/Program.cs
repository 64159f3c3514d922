using System.CommandLine;
using EdgeDenoise.Commands;

var root = new RootCommand("Fixed-point, streaming 3×3 denoising for cameras and stills.");
foreach (var command in PictureCommands.All().Concat(LabCommands.All()).Concat(RigCommands.All()))
{
    root.Subcommands.Add(command);
}

return root.Parse(args).Invoke();
