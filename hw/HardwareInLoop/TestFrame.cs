using Denoise.Reference;

namespace HardwareInLoop;

/// <summary>A frame as V4L2's documentation lays it out. It shares no code with the program's own unpacking.</summary>
internal sealed class TestFrame
{
    private const int Width = Vivid.LoopWidth, Height = Vivid.LoopHeight, Area = Width * Height;

    private readonly Channel[] _channels;
    private readonly int _maxValue;

    /// <summary>Ramps and bars, different in each channel, under seeded noise.</summary>
    public TestFrame(string fourCc, string? noise)
    {
        FourCc = fourCc;
        _maxValue = fourCc == "RG10" ? 1023 : 255;
        Channel luma = new(0, 1, Width, Width, Height);
        _channels = fourCc switch
        {
            "GREY" => [luma],
            "YUYV" => [new(0, 2, 2 * Width, Width, Height), Half(1), Half(3)],
            "NV12" or "NM12" => [luma, Quarter(Area, 2, Width), Quarter(Area + 1, 2, Width)],
            "YU12" or "YM12" => [luma, Quarter(Area, 1, Width / 2), Quarter(Area * 5 / 4, 1, Width / 2)],
            "RGGB" or "RG10" => [.. new[] { 0, 1, Width, Width + 1 }.Select(site => Quarter(site, 2, 2 * Width))],
            _ => throw new ArgumentException($"No layout is known for {fourCc}.", nameof(fourCc)),
        };
        Bytes = new byte[_channels.Sum(channel => channel.Width * channel.Height) * SampleBytes];
        foreach (var (index, channel) in _channels.Index())
        {
            var plane = new Plane(channel.Width, channel.Height, _maxValue)
                .Map((x, y) => Math.Round(_maxValue * (0.2 + (0.1 * index) + (0.2 * y / Height) + (0.15 * (x / 40 % 2)))));
            plane = noise is null ? plane : NoiseChain.Parse(noise).Apply(plane, seed: 1, index);
            for (int i = 0; i < plane.Samples.Length; i++)
            {
                int at = channel.Sample(i % channel.Width, i / channel.Width) * SampleBytes;
                BitConverter.GetBytes((ushort)plane.Samples[i]).AsSpan(0, SampleBytes).CopyTo(Bytes.AsSpan(at));
            }
        }

        static Channel Half(int first) => new(first, 4, 2 * Width, Width / 2, Height);

        static Channel Quarter(int first, int step, int rowStep) => new(first, step, rowStep, Width / 2, Height / 2);
    }

    public string FourCc { get; }

    public byte[] Bytes { get; }

    private int SampleBytes => _maxValue > byte.MaxValue ? 2 : 1;

    /// <summary>Asserts that each channel of a result is within tolerance of what the reference makes of this frame.</summary>
    public void AssertFilteredTo(byte[] result, string filter, Dictionary<string, double>? settings = null)
    {
        Assert.Equal(Bytes.Length, result.Length);
        foreach (var channel in _channels)
        {
            var expectation = ReferenceCatalog.Get(filter).Expect(ReferencePicture.Gray(Unpack(Bytes, channel)), settings);
            var agreement = expectation.Judge(Unpack(result, channel));
            Assert.True(agreement.IsWithin(expectation.Tolerance), $"{channel}: {agreement}");
        }
    }

    private Plane Unpack(byte[] frame, Channel channel) => new Plane(channel.Width, channel.Height, _maxValue).Map((x, y) =>
        SampleBytes == 1 ? frame[channel.Sample(x, y)] : BitConverter.ToUInt16(frame, 2 * channel.Sample(x, y)));

    /// <summary>Where a channel lies, counted in samples.</summary>
    private sealed record Channel(int First, int Step, int RowStep, int Width, int Height)
    {
        public int Sample(int x, int y) => First + (x * Step) + (y * RowStep);
    }
}
