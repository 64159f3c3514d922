using EdgeDenoise.Pipeline;
using static EdgeDenoise.Tests.Samples;

namespace EdgeDenoise.Tests.Formats;

/// <summary>Seeded damage to a valid input. A parser must read it or refuse it, must end, and must not allocate much.</summary>
internal static class Fuzz
{
    // The valid inputs have a few kilobytes.
    private const int MostAllocated = 8 << 20;

    private static readonly string[] Splinters =
        ["0", "-1", "65536", "2147483648", "99999999999999999999", " ", "\n", "#", ":", "\0", "\u00ff"];

    private static readonly byte[][] Numbers =
        [[0], [1], [3], [0xff], [0, 0], [0xff, 0xff], [0, 0x80], [0xff, 0xff, 0xff, 0x7f], [0xff, 0xff, 0xff, 0xff],
            [0, 0, 1, 0]];

    /// <summary>For text, in which bytes come and go.</summary>
    public static Task Text(byte[] valid, Action<byte[]> parse) => Survives(valid, parse, Edit, rounds: 1000);

    /// <summary>For a layout of fixed offsets, which moving any byte would break at once.</summary>
    /// <param name="within">The bytes that are damaged, if not all.</param>
    public static Task Binary(byte[] valid, Action<byte[]> parse, Range? within = null, int rounds = 1000) =>
        Survives(valid, parse, (bytes, random) => Overwrite(bytes, within ?? Range.All, random), rounds);

    /// <summary>Gives what the program does with such bytes: it filters them into a file of one type.</summary>
    public static Action<byte[]> Into(Scratch scratch, string type) => damaged =>
        Convert(scratch.Write("in", damaged), "/dev/null", chain: "median", type: FormatTable.TypeCalled(type));

    // A hang is a round that does not end. All of them together may take as long as a slow machine needs.
    private static async Task Survives(byte[] valid, Action<byte[]> parse, Func<byte[], Random, byte[]> damage, int rounds)
    {
        int begun = 0;
        var fuzzing = Task.Factory.StartNew(() => Run(valid, Parse, damage, rounds), TaskCreationOptions.LongRunning);
        for (int seen = 0; await Task.WhenAny(fuzzing, Task.Delay(RunningProgram.Patience)) != fuzzing; seen = begun)
        {
            Assert.True(begun > seen, $"Round {begun - 2} does not end.");
        }

        await fuzzing;

        void Parse(byte[] bytes)
        {
            Interlocked.Increment(ref begun);
            parse(bytes);
        }
    }

    private static void Run(byte[] valid, Action<byte[]> parse, Func<byte[], Random, byte[]> damage, int rounds)
    {
        parse(valid);
        var random = new Random(valid.Length);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            byte[] damaged = Enumerable.Range(0, random.Next(1, 4)).Aggregate(valid, (bytes, _) => damage(bytes, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => parse(damaged));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (error is not (null or InputException or UsageException) || allocated > MostAllocated)
            {
                Assert.Fail($"Round {round} allocated {allocated}: {error}\n{System.Convert.ToHexString(damaged)}");
            }

            refused += error is null ? 0 : 1;
        }

        // Damage that was always fatal, or never, would not have reached far into the parser.
        Assert.InRange(refused, 1, rounds - 1);
    }

    private static byte[] Edit(byte[] bytes, Random random)
    {
        int start = random.Next(bytes.Length + 1), next = Math.Min(start + 1, bytes.Length);
        int end = random.Next(start, bytes.Length + 1);
        return random.Next(6) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[next..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], .. Bytes(Splinters[random.Next(Splinters.Length)]), .. bytes[next..]],
            _ => [.. bytes[..start], (byte)random.Next(256), .. bytes[next..]],
        };
    }

    private static byte[] Overwrite(byte[] bytes, Range within, Random random)
    {
        int first = within.Start.GetOffset(bytes.Length), end = Math.Min(within.End.GetOffset(bytes.Length), bytes.Length);
        int start = first < end ? random.Next(first, end) : 0;
        byte[] patch = random.Next(12) switch
        {
            0 => [],
            < 4 => [(byte)random.Next(256)],
            < 6 => Bytes(Splinters[random.Next(Splinters.Length)]),
            _ => Numbers[random.Next(Numbers.Length)],
        };
        return patch.Length == 0
            ? bytes[..random.Next(bytes.Length + 1)]
            : [.. bytes[..start], .. patch, .. bytes[Math.Min(start + patch.Length, bytes.Length)..]];
    }
}
