namespace HardwareInLoop;

/// <summary>
/// The GPIO header, seen from outside the program: through gpio-sim on the virtual rig, and through pinctrl on a Pi. Either way
/// an input is moved by turning its pull resistor round, so no wire is needed.
/// </summary>
internal sealed class Header
{
    public const int Trigger = 17, Bypass = 27, Led = 22, Alarm = 23;

    /// <summary>Milliseconds. A script cannot bounce a line as fast as a contact does.</summary>
    public const int Debounce = 2000;

    private const string Simulated = "/sys/devices/platform/gpio-sim.1/gpiochip*/sim_gpio";

    private readonly Board _board;

    public Header(Board board)
    {
        _board = board;
        board.Needs("pinctrl or gpio-sim", board.IsVirtual ? $"[ -d {Simulated}0 ]" : "command -v pinctrl");
    }

    /// <summary>The pins section of a rig file that uses all four.</summary>
    public static string Settings => $$"""
        "pins": { "trigger": {{Trigger}}, "bypass": {{Bypass}}, "led": {{Led}}, "alarm": {{Alarm}}, "debounceMs": {{Debounce}} }
        """;

    /// <summary>Gives an input these levels, one straight after the other.</summary>
    public void Pull(int pin, params bool[] levels) => _board.Run(string.Join('\n', levels.Select(high => _board.IsVirtual
        ? $"echo pull-{(high ? "up" : "down")} >$(echo {Simulated}{pin})/pull"
        : $"pinctrl set {pin} {(high ? "pu" : "pd")}")));

    public bool IsHigh(int pin) => _board.IsVirtual
        ? _board.Run($"cat {Simulated}{pin}/value") == "1"
        : _board.Run($"pinctrl get {pin}").Contains("| hi", StringComparison.Ordinal);

    public void WaitFor(int pin, bool high) =>
        Board.WaitUntil(() => IsHigh(pin) == high, $"GPIO {pin} is {(high ? "high" : "low")}");
}
