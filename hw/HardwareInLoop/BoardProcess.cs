namespace HardwareInLoop;

/// <summary>A command running in the background on the board. Disposing it kills it.</summary>
public sealed class BoardProcess : IDisposable
{
    private readonly Board _board;
    private readonly string _name;

    internal BoardProcess(Board board, string name, string command)
    {
        (_board, _name) = (board, name);
        board.Run($"""
            rm -f {name}.pid {name}.exit
            (set +e; {command} & echo $! >{name}.pid; wait $!; echo $? >{name}.exit) </dev/null >{name}.log 2>&1 &
            until [ -s {name}.pid ]; do sleep 0.1; done
            """);
    }

    public string Log => _board.Run($"cat {_name}.log");

    public bool HasExited => _board.Succeeds($"[ -s {_name}.exit ]");

    public void Signal(string signal) => _board.Run($"kill -s {signal} $(cat {_name}.pid)");

    /// <summary>Sends a signal, waits for the end and returns the exit code.</summary>
    public string End(string signal) => _board.Run($"""
        [ -s {_name}.exit ] || kill -s {signal} $(cat {_name}.pid) || true
        until [ -s {_name}.exit ]; do sleep 0.1; done
        cat {_name}.exit
        """);

    public void Dispose() => End("KILL");
}
