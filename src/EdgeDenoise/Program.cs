using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Denoise.FixedPoint;
using EdgeDenoise.Commands;
using EdgeDenoise.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeDenoise;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Program
{
    private static ReadOnlySpan<byte> OutOfMemory =>
        "edgedenoise: out of memory. Try a shorter chain or fewer --threads, or raise the limit (ulimit -v). "u8
        + "PNG, TIFF and JPEG are held whole; Netpbm, Y4M, raw, FITS and SER files are streamed by rows.\n"u8;

    public static int Main(string[] args)
    {
        try
        {
            args = FileNames.RestoreArguments(args);
            WiderBuild.HandOver(args);
            AddressSpace.Prepare();
            return Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (error is OutputClosedException or OperationCanceledException)
        {
            return ExitCode.Success;
        }
        catch (UsageException error)
        {
            Messages.Error(error.Message);
            return ExitCode.Usage;
        }
        catch (Exception error) when (IsForWantOfMemory(error))
        {
            SayOutOfMemory();
            return ExitCode.Failure;
        }
        catch (Exception error)
        {
            Messages.Error(Describe(error));
            return ExitCode.Failure;
        }
    }

    // Under a limit, a thread that cannot start or a library that cannot load surfaces as any kind of exception.
    private static bool IsForWantOfMemory(Exception error) =>
        error is OutOfMemoryException || error.InnerException is OutOfMemoryException
        || (error is not FailureException && AddressSpace.IsExhausted);

    // There may be no room to build a string. With less still, there is none to bind our first call into libc.
    private static void SayOutOfMemory()
    {
        try
        {
            _ = Posix.WriteAll(Posix.StandardError, OutOfMemory, out _);
        }
        catch (OutOfMemoryException)
        {
            using var handle = new SafeFileHandle(Posix.StandardError, ownsHandle: false);
            using var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
            stream.Write(OutOfMemory);
        }
    }

    private static string Describe(Exception error) => error switch
    {
        FailureException or IOException or UnauthorizedAccessException => error.Message,
        _ when Environment.GetEnvironmentVariable("EDGEDENOISE_TRACE") is not null => error.ToString(),
        _ => $"Internal error ({error.GetType().Name}): {error.Message}\n"
            + "Please report it, with the output of the same command under EDGEDENOISE_TRACE=1.",
    };

    private static ParseResult Parse(string[] args)
    {
        var root = new RootCommand("Measures and removes the noise of cameras, videos and stills.");
        foreach (var command in PictureCommands.All().Concat(MeasuringCommands.All()).Concat(RigCommands.All()))
        {
            root.Subcommands.Add(command);
        }

        // Without response files, a name that starts with @ is just a name.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : InputOptions.WrapCameraArguments(args), configuration);
        if (parsed.Action is ParseErrorAction || parsed.Action == parsed.CommandResult.Command.Action)
        {
            RefuseMistakes(parsed, optionsEnded: args.Contains("--"));
        }

        return args.Length > 0 ? parsed : throw new UsageException(Overview(root));
    }

    private static void RefuseMistakes(ParseResult parsed, bool optionsEnded)
    {
        // The parser takes a misspelt option for a file name, and then complains about something else.
        string? unknownOption = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => !optionsEnded && word.Length > 1 && word[0] == '-');
        var command = parsed.CommandResult.Command;
        var options = command.Options.Where(option => !option.Hidden).Select(option => option.Name);
        var commands = command.Subcommands.Select(known => known.Name);
        string? mistake = unknownOption is not null
            ? $"Unknown option '{unknownOption}'.{Names.Suggestion(options, unknownOption.Split('=')[0])}"
            : parsed.UnmatchedTokens is [var extra, ..]
            ? $"Unknown command or extra argument '{extra}'.{Names.Suggestion(commands, extra)}"
            : parsed.Errors is [var first, ..] ? first.Message
            : null;
        if (mistake is not null)
        {
            throw new UsageException($"{mistake}\nSee 'edgedenoise {(command is RootCommand ? "" : command.Name + " ")}--help'.");
        }
    }

    private static string Overview(RootCommand root) =>
        $"Name a command: {string.Join(", ", root.Subcommands.Select(command => command.Name))}.\n"
        + "Try 'edgedenoise demo', or see 'edgedenoise --help'.";
}
