using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Denoise.FixedPoint;

/// <summary>Splits a row of interleaved samples into one run per channel, and weaves them back.</summary>
/// <remarks>
/// A pattern of N samples repeats every N vectors, which hold exactly N vectors of separated samples. Either direction is
/// then a fixed permutation of those bytes, so one table-driven loop serves every format and depth.
/// </remarks>
internal sealed unsafe class Interleaver
{
    private const int VectorBytes = 16;
    private const int LongestPattern = 5;

    private readonly int _period;
    private readonly int _sampleBytes;
    private readonly Slot[] _slots;
    private readonly Permutation _split;
    private readonly Permutation _weave;

    /// <param name="pattern">The channel of each sample in the repeating run: 2 to 5 of them.</param>
    /// <param name="sampleBytes">1 or 2.</param>
    /// <param name="channelPitch">Bytes from the start of one channel's run to the next in a separated row.</param>
    public Interleaver(ReadOnlySpan<int> pattern, int sampleBytes, int channelPitch)
    {
        _period = pattern.Length;
        _sampleBytes = sampleBytes;
        _slots = new Slot[_period];
        _split = new Permutation(_period);
        _weave = new Permutation(_period);
        int[] firstVectors = new int[_period];
        for (int i = 0; i < _period; i++)
        {
            int channel = pattern[i], rank = pattern[..i].Count(channel), repeats = pattern.Count(channel);
            _slots[i] = new Slot(channel * channelPitch, rank, repeats);
            foreach (int other in pattern)
            {
                firstVectors[i] += other < channel ? 1 : 0;
            }

            var woven = (i * VectorBytes, _period * VectorBytes);
            var separated = ((channel * channelPitch) + (rank * VectorBytes), repeats * VectorBytes);
            _split.Sources[i] = _weave.Targets[i] = woven;
            _split.Targets[firstVectors[i] + rank] = _weave.Sources[firstVectors[i] + rank] = separated;
        }

        for (int woven = 0; woven < _period * VectorBytes; woven++)
        {
            var (run, i) = Math.DivRem(woven / sampleBytes, _period);
            int separated = (firstVectors[i] * VectorBytes) + (_slots[i].Index(run) * sampleBytes) + (woven % sampleBytes);
            _split.Route(woven, separated);
            _weave.Route(separated, woven);
        }
    }

    public void Split(byte* woven, byte* separated, int samples) => Move(woven, separated, samples, split: true);

    public void Weave(byte* separated, byte* woven, int samples) => Move(woven, separated, samples, split: false);

    private void Move(byte* woven, byte* separated, int samples, bool split)
    {
        int blocks = Vector128.IsHardwareAccelerated ? samples * _sampleBytes / (_period * VectorBytes) : 0;
        (split ? _split : _weave).Apply(split ? woven : separated, split ? separated : woven, blocks);

        int firstRun = blocks * VectorBytes / _sampleBytes;
        for (int i = 0; i < _period; i++)
        {
            var slot = _slots[i];
            for (int run = firstRun; (run * _period) + i < samples; run++)
            {
                byte* inWoven = woven + (((run * _period) + i) * _sampleBytes);
                byte* inChannel = separated + slot.ChannelStart + (slot.Index(run) * _sampleBytes);
                byte* from = split ? inWoven : inChannel, to = split ? inChannel : inWoven;
                to[0] = from[0];
                to[_sampleBytes - 1] = from[_sampleBytes - 1];
            }
        }
    }

    /// <summary>A place in the pattern: the <paramref name="Rank"/>th of its channel's <paramref name="Repeats"/>.</summary>
    private readonly record struct Slot(int ChannelStart, int Rank, int Repeats)
    {
        public int Index(int run) => (run * Repeats) + Rank;
    }

    /// <summary>Rearranges the bytes of N vectors into N others, block after block.</summary>
    private sealed class Permutation(int vectors)
    {
        // For each target vector, a shuffle of each source vector. An index of 0xFF gives 0 on both NEON and x64.
        private readonly byte[] _shuffles = [.. Enumerable.Repeat((byte)0xFF, vectors * LongestPattern * VectorBytes)];

        public (int Start, int Step)[] Sources { get; } = new (int, int)[LongestPattern];

        public (int Start, int Step)[] Targets { get; } = new (int, int)[vectors];

        public void Route(int from, int to)
        {
            int shuffle = (to / VectorBytes * LongestPattern) + (from / VectorBytes);
            _shuffles[(shuffle * VectorBytes) + (to % VectorBytes)] = (byte)(from % VectorBytes);
        }

        public void Apply(byte* source, byte* target, int blocks)
        {
            for (int vector = 0; vector < vectors; vector++)
            {
                switch (vectors)
                {
                    case 2: Gather(source, target, blocks, vector, 2); break;
                    case 3: Gather(source, target, blocks, vector, 3); break;
                    case 4: Gather(source, target, blocks, vector, 4); break;
                    default: Gather(source, target, blocks, vector, 5); break;
                }
            }
        }

        // Inlined with a constant count, so that unused sources vanish and the shuffles stay in registers.
        [MethodImpl(AggressiveInlining)]
        private void Gather(byte* source, byte* target, int blocks, int vector, int count)
        {
            byte* p0 = source + Sources[0].Start, p1 = source + Sources[1].Start, p2 = source + Sources[2].Start;
            byte* p3 = source + Sources[3].Start, p4 = source + Sources[4].Start, to = target + Targets[vector].Start;
            nint s0 = Sources[0].Step, s1 = Sources[1].Step, s2 = Sources[2].Step, s3 = Sources[3].Step, s4 = Sources[4].Step;
            nint step = Targets[vector].Step;
            ref byte shuffles = ref _shuffles[vector * LongestPattern * VectorBytes];
            Vector128<byte> i0 = Vector128.LoadUnsafe(ref shuffles), i1 = Vector128.LoadUnsafe(ref shuffles, 16);
            Vector128<byte> i2 = Vector128.LoadUnsafe(ref shuffles, 32), i3 = Vector128.LoadUnsafe(ref shuffles, 48);
            Vector128<byte> i4 = Vector128.LoadUnsafe(ref shuffles, 64);
            for (; blocks > 0; blocks--, p0 += s0, p1 += s1, p2 += s2, p3 += s3, p4 += s4, to += step)
            {
                var bytes = Pick(p0, i0) | Pick(p1, i1);
                bytes = count > 2 ? bytes | Pick(p2, i2) : bytes;
                bytes = count > 3 ? bytes | Pick(p3, i3) : bytes;
                bytes = count > 4 ? bytes | Pick(p4, i4) : bytes;
                bytes.Store(to);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static Vector128<byte> Pick(byte* from, Vector128<byte> indices) =>
            AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(Vector128.Load(from), indices)
            : Ssse3.IsSupported ? Ssse3.Shuffle(Vector128.Load(from), indices)
            : Vector128.Shuffle(Vector128.Load(from), indices);
    }
}
