using EdgeDenoise.Frames;
using EdgeDenoise.Pipeline;

namespace EdgeDenoise.Tests.Frames;

public sealed class FrameQueueTests
{
    [Fact]
    public void With_no_room_the_oldest_unread_frame_is_dropped_and_the_one_being_read_is_left_alone()
    {
        using var queue = new FrameQueue(Samples.Layout(1920, 1080, "gray"), rate: null);
        Write(1);
        var held = queue.Read()!;

        Write(2);
        Write(3);
        Write(4);

        Assert.Equal((1, 2L), ((int)held.Frame.Bytes[0], queue.Dropped));
        Assert.Equal(4, queue.Read()!.Frame.Bytes[0]);
        Assert.Null(queue.Read());

        void Write(byte number)
        {
            queue.BeginWrite(TimeSpan.Zero).Bytes[0] = number;
            queue.EndWrite();
        }
    }

    [Theory]
    [InlineData(30, 3, "F10:1")]
    [InlineData(30, 7, "F30:7")]
    [InlineData(30, 6, "F05:1")]
    [InlineData(5, 2, "F5:2")]
    [InlineData(30, 1, "F30:1")]
    public void A_Y4M_file_that_got_only_some_frames_states_their_rate(int rate, int every, string tag)
    {
        using var scratch = new Scratch();
        var frame = new Frame(Samples.Layout(8, 8, "gray"));
        var info = new StreamInfo { FrameRate = new(rate, 1), Clock = new() };

        using (var sink = Outputs.Open(scratch["out.y4m"], frame.Layout, info))
        {
            for (int number = 0; number < 100; number += every)
            {
                info.Clock.Time = TimeSpan.FromSeconds((double)number / rate);
                frame.WriteTo(sink);
            }
        }

        Assert.Equal($"YUV4MPEG2 W8 H8 {tag} Ip Cmono", File.ReadLines(scratch["out.y4m"]).First());
    }
}
