using System.Globalization;

namespace EdgeDenoise.Linux;

/// <summary>
/// Reads the file that Iot.Device.CpuTemperature reads. That class brings UnitsNet into the native program, and with it
/// megabytes of resident memory for every command.
/// </summary>
internal static class CpuTemperature
{
    /// <summary>Degrees Celsius, or null where there is no sensor.</summary>
    public static double? Read(string path = "/sys/class/thermal/thermal_zone0/temp")
    {
        try
        {
            return int.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out int milli) ? milli / 1000.0 : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
