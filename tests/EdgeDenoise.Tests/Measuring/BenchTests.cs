using System.Text.Json;

namespace EdgeDenoise.Tests.Measuring;

public class BenchTests
{
    [Fact]
    public void Json_has_an_entry_for_each_chain_on_the_frame_that_was_asked_for()
    {
        string text =
            Cli.Run("bench", "-f", "median,mean", "-f", "copy", "--size", "64x48", "--format", "NV12", "--threads", "2", "--json")
            .Succeeded().Text;

        using var report = JsonDocument.Parse(text);
        var entries = report.RootElement.EnumerateArray().ToArray();
        Assert.Equal(["median,mean", "copy"], entries.Select(entry => entry.GetProperty("filter").GetString()));
        Assert.All(entries, entry => Assert.True(entry.GetProperty("msPerFrame").GetDouble() > 0));
        Assert.All(entries, entry => Assert.Equal("nv12", entry.GetProperty("format").GetString()));
    }

    [Fact]
    public void The_table_is_markdown_under_a_line_that_names_the_machine() => Assert.Matches(
        @"^.+ build: 32x32 gray, 1 thread.*\n\n\| filter .*\n\|[-:|]+\n\| median +\|( +[\d.]+ \|){4}\n$",
        Cli.Run("bench", "-f", "median", "--size", "32x32").Succeeded().Text);

    [Theory]
    [InlineData("--threads", "0", "from 1 to 64")]
    [InlineData("--threads", "many", "whole number")]
    [InlineData("--size", "0x0", "size")]
    [InlineData("--format", "mjpeg", "nv12")]
    [InlineData("--noise", "pink", "gaussian")]
    [InlineData("-f", "blur", "median")]
    public void A_bad_option_is_a_usage_error_that_says_what_is_valid(string option, string value, string valid) =>
        Cli.Run("bench", option, value).Failed(2, valid);
}
