using System.CommandLine;
using Denoise.Reference;
using EdgeDenoise.Frames;
using EdgeDenoise.Linux;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class CorruptCommand : Command
{
    private readonly Argument<string> _input = InputOptions.InputArgument();
    private readonly Argument<string> _output = new("OUTPUT") { Description = "A file, typed by its extension, or -." };
    private readonly InputOptions _inputOptions = new();
    private readonly NumberOption<long> _frames = NumberOptions.Frames();
    private readonly Option<string> _noise = new("--noise")
    {
        HelpName = "SPEC",
        Required = true,
        Description = "One or more of these, joined by commas. Amplitudes are on the 8-bit scale."
            + string.Concat(NoiseKind.All.Select(kind => $"\n{kind.Usage} {kind.Summary}")),
    };

    private readonly NumberOption<long> _seed =
        new("--seed", "N", long.MinValue, long.MaxValue, "The same seed gives the same noise. [default: 1]");

    public CorruptCommand()
        : base("corrupt", "Add seeded noise to a picture or video.")
    {
        Add(_input);
        Add(_output);
        Add(_noise);
        Add(_seed);
        Add(_frames);
        _inputOptions.AddTo(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var noise = NoiseChains.Parse(parsed.GetRequiredValue(_noise));
        long limit = parsed.GetValue(_frames) ?? long.MaxValue, done = 0;
        using var stop = new StopSignal();
        using var source = Inputs.Open(parsed.GetRequiredValue(_input), _inputOptions.Read(parsed), stop.Token);
        Outputs.RefuseToShortenInput(parsed.GetRequiredValue(_output), source, limit);
        var info = source.InfoFor(limit, $"added noise {parsed.GetRequiredValue(_noise)}");
        using var sink = Outputs.Open(parsed.GetRequiredValue(_output), source.Layout, info);
        var frame = new Frame(source.Layout);
        while (done < limit && !stop.Token.IsCancellationRequested && frame.ReadFrom(source))
        {
            frame.Corrupted(noise, parsed.GetValue(_seed) ?? 1, frameNumber: done++).WriteTo(sink);
        }

        if (stop.Token.IsCancellationRequested)
        {
            return;
        }

        if (done == 0)
        {
            throw source.NoFrames();
        }

        sink.Complete();
    }
}
