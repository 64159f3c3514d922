using System.CommandLine;
using EdgeDenoise.Linux;
using EdgeDenoise.Rig;
using EdgeDenoise.Rig.Settings;

namespace EdgeDenoise.Commands;

/// <summary>The commands of an unattended camera rig.</summary>
internal static class RigCommands
{
    public static Command[] All() => [Run(), Doctor()];

    private static Command Run()
    {
        var file = new Argument<string>("RIG.json") { Description = "The rig file: source, filters, sinks and pins." };
        var check = new Option<bool>("--check") { Description = "Only check the rig. No camera, pin or folder is touched." };
        var preview = new PreviewOption();
        var command = new Command("run", "Run an unattended rig until it is stopped.") { file, check, preview.Option };
        command.SetAction(parsed =>
        {
            var previewAddress = preview.Read(parsed);
            string path = parsed.GetRequiredValue(file);
            var rig = RigFile.Load(path);
            if (parsed.GetValue(check))
            {
                RigCheck.Run(rig, path);
                Messages.Note($"{path} is valid");
                return;
            }

            using var stop = new StopSignal();
            RigService.Run(rig with { Preview = previewAddress ?? rig.Preview }, stop.Token);
        });
        return command;
    }

    private static Command Doctor()
    {
        var command = new Command("doctor", "Describe the board, its cameras and its pins, and say how to fix each problem.");
        command.SetAction(_ =>
        {
            var doctor = new Doctor(Console.Out);
            doctor.Examine();
            return doctor.Problems == 0 ? ExitCode.Success : ExitCode.Failure;
        });
        return command;
    }
}
