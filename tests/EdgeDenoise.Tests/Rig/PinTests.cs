using EdgeDenoise.Linux;
using EdgeDenoise.Rig.Pins;

namespace EdgeDenoise.Tests.Rig;

/// <summary>What needs no chip. The hardware-in-loop suite drives the lines themselves.</summary>
public sealed class PinTests
{
    [Theory]
    [InlineData(new[] { 0, 1 }, 1)] // a pulse far shorter than the debounce time
    [InlineData(new[] { 0, 1, 2, 3, 4, 500, 501, 502 }, 1)] // both the press and the release bounce
    [InlineData(new[] { 0, 100, 200, 300 }, 2)]
    [InlineData(new[] { 0, 20, 40, 60, 80, 100, 120, 140 }, 1)] // endless chatter
    public void Edges_that_alternate_down_and_up_make_so_many_presses(int[] milliseconds, int presses)
    {
        var debouncer = new Debouncer(TimeSpan.FromMilliseconds(30));

        Assert.Equal(
            presses, milliseconds.Where((time, i) => debouncer.IsPress(i % 2 == 0, TimeSpan.FromMilliseconds(time))).Count());
    }

    [Fact]
    public void A_pulse_that_is_over_before_the_kernel_reads_it_is_a_press()
    {
        var debouncer = new Debouncer(TimeSpan.FromMilliseconds(30));

        Assert.True(debouncer.IsPress(down: false, TimeSpan.FromMilliseconds(100)));
        Assert.False(debouncer.IsPress(down: false, TimeSpan.FromMilliseconds(101)));
    }

    [Theory]
    [InlineData("pinctrl-bcm2835 brcmvirt-gpio raspberrypi-exp-gpio", null, 0)]
    [InlineData("pinctrl-bcm2711 raspberrypi-exp-gpio", null, 0)]
    [InlineData(
        "gpio-brcmstb@107d508500 gpio-brcmstb@107d508520 gpio-brcmstb@107d517c00 gpio-brcmstb@107d517c20 pinctrl-rp1", null, 4)]
    [InlineData("pinctrl-rp1 mcp23017", "mcp23017", 1)]
    [InlineData("pinctrl-rp1 mcp23017", "/dev/gpiochip1", 1)]
    public void The_chip_is_the_one_named_or_else_the_header_wherever_it_is(string labels, string? name, int number) =>
        Assert.Equal(
            number, GpioChip.Choose([.. labels.Split(' ').Select((label, i) => new GpioChip(i, label, 54))], name).Number);

    [Fact]
    public void Without_a_usable_header_the_message_has_the_fix()
    {
        Assert.Contains("has no GPIO chip", Refusal(), StringComparison.Ordinal);
        Assert.Contains(
            "Set pins.chip to one of: gpio0, gpio1", Refusal(new(0, "gpio0", 32), new(1, "gpio1", 32)), StringComparison.Ordinal);
        Assert.Equal("No permission.", Refusal(new GpioChip(0, "", 0, "No permission.")));

        static string Refusal(params GpioChip[] chips) =>
            Assert.Throws<InputException>(() => GpioChip.Choose(chips, null)).Message;
    }

    [Fact]
    public void The_temperature_is_in_degrees_and_absent_without_a_sensor()
    {
        using var scratch = new Scratch();

        Assert.Equal(48.312, CpuTemperature.Read(scratch.Write("temp", "48312\n")));
        Assert.Equal(-5, CpuTemperature.Read(scratch.Write("temp", "-5000\n")));
        Assert.Null(CpuTemperature.Read(scratch["none"]));
    }
}
