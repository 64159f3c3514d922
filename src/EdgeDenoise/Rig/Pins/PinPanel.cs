using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Diagnostics;
using EdgeDenoise.Linux;
using EdgeDenoise.Monitoring;
using EdgeDenoise.Rig.Settings;
using Iot.Device.Button;

namespace EdgeDenoise.Rig.Pins;

/// <summary>
/// The rig's button, switch, LED and alarm line. The GPIO drivers allocate on every call, so they get a thread of their own.
/// Inputs are pulled up and close to ground. Outputs are active high.
/// </summary>
internal sealed class PinPanel : IDisposable
{
    private const int TickMilliseconds = 25, BlinkMilliseconds = 250;

    // The alarm ends below this share of its limit, so that a density near the limit does not make a relay chatter.
    private const double AlarmRelease = 0.8;

    private readonly GpioController _gpio;
    private readonly PinSettings _pins;
    private readonly StreamMonitor _stream;
    private readonly GpioButton? _button;
    private readonly Thread _thread;
    private bool _ledOn, _alarmOn;
    private volatile bool _closing;

    /// <summary>Takes over the controller, and closes it on failure too.</summary>
    public PinPanel(GpioController gpio, PinSettings pins, StreamMonitor stream, Action trigger)
    {
        (_gpio, _pins, _stream) = (gpio, pins, stream);
        GpioButton? button = null;
        Claim("bypass", pins.Bypass, pin => gpio.OpenPin(pin, PinMode.InputPullUp));
        Claim("led", pins.Led, pin => gpio.OpenPin(pin, PinMode.Output, PinValue.Low));
        Claim("alarm", pins.Alarm, pin => gpio.OpenPin(pin, PinMode.Output, PinValue.Low));
        Claim("trigger", pins.Trigger, pin => button = new GpioButton(pin, isPullUp: true, gpio: gpio, shouldDispose: false));
        if ((_button = button) is not null)
        {
            var debouncer = new Debouncer(pins.Debounce);
            _button.ButtonUp += (_, _) => OnEdge(down: false);
            _button.ButtonDown += (_, _) => OnEdge(down: true);

            void OnEdge(bool down)
            {
                if (debouncer.IsPress(down, Stopwatch.GetElapsedTime(0)))
                {
                    trigger();
                }
            }
        }

        Update(); // The very first frame obeys the switch.
        _thread = Background.Start("pins", Run);
    }

    public static PinPanel Open(PinSettings pins, StreamMonitor stream, Action trigger) =>
        new(GpioChip.Choose(GpioChip.All(), pins.Chip).Open(), pins, stream, trigger);

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _button?.Dispose();
        _gpio.Dispose();
    }

    private static bool IsDriverError(Exception error) => error is IOException or GpiodException or ArgumentException;

    private void Claim(string key, int? pin, Action<int> open)
    {
        try
        {
            if (pin is { } number)
            {
                open(number < _gpio.PinCount ? number : throw new ArgumentException($"the chip has {_gpio.PinCount} lines."));
            }
        }
        catch (Exception error) when (IsDriverError(error))
        {
            _gpio.Dispose();
            throw new FailureException(
                $"Cannot use GPIO {pin} for pins.{key}: {error.Message}\nChoose a pin that 'gpioinfo' shows as unused.");
        }
    }

    private void Run()
    {
        try
        {
            for (; !_closing; Thread.Sleep(TickMilliseconds))
            {
                Update();
            }

            // A Pi's pins stay high or low after the program has gone.
            Drive(_pins.Led, ref _ledOn, false);
            Drive(_pins.Alarm, ref _alarmOn, false);
        }
        catch (Exception error) when (IsDriverError(error))
        {
            Messages.Warning($"The pins have stopped working, and capture goes on without them: {error.Message}");
        }
    }

    private void Update()
    {
        _stream.Bypassed = _pins.Bypass is { } bypass && _gpio.Read(bypass) == PinValue.Low;
        bool isWell = _stream.IsCapturing && _stream.AnyProblem is null;
        Drive(_pins.Led, ref _ledOn, isWell || Environment.TickCount64 / BlinkMilliseconds % 2 == 0);
        double limit = _pins.AlarmDensity * (_alarmOn ? AlarmRelease : 1);
        Drive(_pins.Alarm, ref _alarmOn, _stream.IsCapturing && _stream.Sampler.Noise?.ImpulseDensity > limit);
    }

    private void Drive(int? pin, ref bool isHigh, bool wanted)
    {
        if (pin is { } number && isHigh != wanted)
        {
            _gpio.Write(number, isHigh = wanted);
        }
    }
}
