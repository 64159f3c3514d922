namespace EdgeDenoise;

/// <summary>What the program returns to its caller.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Bad input, a failed device, or output that could not be written.</summary>
    public const int Failure = 1;

    public const int Usage = 2;
}

/// <summary>The command line asks for something that cannot be done. The message names the cause and the fix.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>A run that was asked for correctly has failed. The message names the cause and the fix.</summary>
internal class FailureException(string message) : Exception(message);

/// <summary>A file, pipe or camera gave no usable frame.</summary>
internal class InputException(string message) : FailureException(message);

/// <summary>Frames could not be written.</summary>
internal sealed class OutputException(string message) : FailureException(message);

/// <summary>Whoever read our pipe has gone, as <c>head</c> or a closed player does. That ends the run quietly.</summary>
internal sealed class OutputClosedException() : Exception("The output pipe was closed.");

internal static class Failures
{
    /// <summary>Whether a camera or a disk is at fault, and not the program or its settings, so that waiting may help.</summary>
    public static bool IsOperational(Exception error) => error is FailureException or IOException or UnauthorizedAccessException;
}
