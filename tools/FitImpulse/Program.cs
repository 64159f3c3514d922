using Denoise.Reference;
using EdgeDenoise.Testing;

// Fits the thresholds that `impulse` uses on random-valued impulses and bit errors, and scores them on other pictures.
if (args.Length < 2 || !args[..2].All(Directory.Exists))
{
    Console.Error.WriteLine("Usage: FitImpulse FIT-FOLDER CHECK-FOLDER [NOISE...]. The folders hold grey PGM or PNG pictures.");
    return 2;
}

Plane[] fitting = [.. Load(args[0]).Select(Middle)], checking = Load(args[1]);
(string Noise, int Passes)[] cases =
[
    ("impulse:0.002", 2), ("impulse:0.01", 2), ("impulse:0.03", 3), ("impulse:0.09", 4), ("impulse:0.2", 5), ("impulse:0.4", 6),
    ("bit-errors:0.001", 2), ("bit-errors:0.01", 3),
];
foreach ((string noise, int passes) in cases.Where(each => args.Length == 2 || args.Contains(each.Noise)))
{
    var score = Scorer(fitting, noise);
    OutlierThreshold[] best = Climb(
        [.. Enumerable.Range(1, passes).Select(pass => new OutlierThreshold(4 + (4 * (passes - pass)), 1))], score);
    Console.WriteLine(
        $"{noise}: (floor, gain in 16ths) {string.Join(", ", best.Select(pass => $"({pass.Floor}, {16 * pass.Gain})"))}; "
        + $"{score(best):F2} dB fitted, {Scorer(checking, noise)(best):F2} dB checked");
}

return 0;

static Plane[] Load(string folder) =>
[
    .. Directory.GetFiles(folder).Where(path => Path.GetExtension(path) is ".pgm" or ".png").Order(StringComparer.Ordinal)
        .Select(PlaneFiles.Read).Where(picture => picture.Model == ChannelModel.Gray).Select(picture => picture.Channels[0]),
];

static Plane Middle(Plane picture)
{
    const int Side = 176;
    return new Plane(Side, Side, picture.MaxValue)
        .Map((x, y) => picture[x + ((picture.Width - Side) / 2), y + ((picture.Height - Side) / 2)]);
}

// The mean PSNR that thresholds reach on these pictures.
static Func<OutlierThreshold[], double> Scorer(Plane[] pictures, string noise)
{
    Plane[] noisy = [.. pictures.Select((picture, seed) => NoiseChain.Parse(noise).Apply(picture, seed))];
    bool flipBits = noise.StartsWith("bit", StringComparison.Ordinal);
    return passes => pictures.Zip(noisy, (clean, input) => Metrics.Psnr(clean, OutlierReference.Apply(input, passes, flipBits)))
        .Average();
}

// Coordinate ascent on the grid that the library stores: whole levels and sixteenths.
static OutlierThreshold[] Climb(OutlierThreshold[] best, Func<OutlierThreshold[], double> score)
{
    double bestScore = score(best);
    foreach (int step in (int[])[4, 4, 2, 2, 1])
    {
        for (int pass = best.Length - 1; pass >= 0; pass--)
        {
            foreach ((int floor, int gain) in ((int, int)[])[(0, 1), (0, -1), (1, 0), (-1, 0)])
            {
                while (TryMove(pass, floor * step, gain * step / 16.0))
                {
                }
            }
        }
    }

    return best;

    bool TryMove(int pass, double floor, double gain)
    {
        OutlierThreshold[] moved = [.. best];
        moved[pass] = new(Math.Max(best[pass].Floor + floor, 1), Math.Max(best[pass].Gain + gain, 0));
        double movedScore = score(moved);
        if (movedScore < bestScore + 0.002)
        {
            return false;
        }

        (best, bestScore) = (moved, movedScore);
        return true;
    }
}
