using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;
using EdgeDenoise.Linux;

namespace EdgeDenoise.Rig.Pins;

/// <summary>A /dev/gpiochipN. Its number changes between boards and kernels, so the header is found by its label.</summary>
internal sealed record GpioChip(int Number, string Label, int Lines, string? Problem = null)
{
    public const string InstallLibrary = "Install it: sudo apt install libgpiod2 (Bookworm) or libgpiod3 (Trixie).";

    private const string Prefix = "/dev/gpiochip";
    private const string LibraryVersion1 = "libgpiod.so.2";
    private const string LibraryVersion2 = "libgpiod.so.3";
    private const uint GetChipInfo = 0x8044_B401;

    /// <summary>The libgpiod that can be loaded, if any. Bookworm has version 1, and Trixie version 2.</summary>
    public static string? Library => Array.Find([LibraryVersion1, LibraryVersion2], name => NativeLibrary.TryLoad(name, out _));

    public string Path => Prefix + Number;

    /// <summary>pinctrl-bcm2835 on a Pi 3 and a Zero 2, pinctrl-bcm2711 on a Pi 4 and pinctrl-rp1 on a Pi 5.</summary>
    public bool IsHeader => Label.StartsWith("pinctrl-", StringComparison.Ordinal);

    public static GpioChip[] All() => [.. DeviceFile.Numbered(Prefix).Select(Describe)];

    /// <summary>The chip with the given label or path, or else the one behind a Pi's 40-pin header.</summary>
    public static GpioChip Choose(IReadOnlyList<GpioChip> chips, string? name)
    {
        if (chips.FirstOrDefault(chip => name is null ? chip.IsHeader : name == chip.Label || name == chip.Path) is { } found)
        {
            return found.Problem is null ? found : throw new InputException(found.Problem);
        }

        throw new InputException(
            chips.FirstOrDefault(chip => chip.Problem is not null)?.Problem ?? (chips.Count == 0
                ? "This machine has no GPIO chip. Remove the pins from the rig file."
                : $"No GPIO chip is {name ?? "a Raspberry Pi's header"}. Set pins.chip to one of: " +
                  string.Join(", ", chips.Select(chip => chip.Label)) + "."));
    }

    // The driver is named outright: left to choose, GpioController takes version 1 on a Pi 5 even where it is missing.
    public GpioController Open() => new(Library switch
    {
        LibraryVersion1 => new LibGpiodDriver(Number),
        LibraryVersion2 => new LibGpiodV2Driver(Number),
        _ => throw new InputException($"Pins need libgpiod. {InstallLibrary}"),
    });

    private static unsafe GpioChip Describe(int number)
    {
        try
        {
            using var device = DeviceFile.Open(Prefix + number, group: "gpio");
            ChipInfo info = default;
            int error = device.Control(GetChipInfo, &info);
            return error == 0
                ? new(number, DeviceFile.Text(info.Label), info.Lines)
                : new(number, "", 0, $"{Prefix}{number} does not answer: {Posix.Describe(error)}.");
        }
        catch (InputException error)
        {
            return new(number, "", 0, error.Message);
        }
    }

    [StructLayout(LayoutKind.Explicit, Size = 68)]
    private struct ChipInfo
    {
        [FieldOffset(32)] public CString32 Label;
        [FieldOffset(64)] public int Lines;
    }
}
