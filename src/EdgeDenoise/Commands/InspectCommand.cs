using System.CommandLine;
using EdgeDenoise.Linux;
using EdgeDenoise.Measuring;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Commands;

internal sealed class InspectCommand : Command
{
    private readonly Argument<string> _input = InputOptions.InputArgument();
    private readonly InputOptions _inputOptions = new();
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };

    public InspectCommand()
        : base("inspect", "Report an input's geometry, its noise and the filter to use.")
    {
        Add(_input);
        Add(_json);
        _inputOptions.AddTo(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        using var stop = new StopSignal();
        using var source = Inputs.Open(parsed.GetRequiredValue(_input), _inputOptions.Read(parsed), stop.Token);
        var inspection =
            new Inspection(source, isVideo: DefaultFilter.For(source).ToString() != DefaultFilter.ForStills.ToString());
        if (parsed.GetValue(_json))
        {
            JsonReport.Print(inspection.Write);
        }
        else
        {
            inspection.Print();
        }
    }
}
