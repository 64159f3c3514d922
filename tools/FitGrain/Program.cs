using Denoise.Reference;
using EdgeDenoise.Testing;
using FitGrain;

if (args is not [string data] || !Directory.Exists($"{data}/train") || !Directory.Exists($"{data}/real"))
{
    Console.Error.WriteLine("Usage: dotnet run --project tools/FitGrain -- DATA, where DATA has the folders train and real.");
    return 2;
}

// The photographs that the tests measure play no part.
ReferencePicture[] photographs =
    [.. Directory.GetFiles(Path.Combine(data, "train"), "*.png").Order(StringComparer.Ordinal).Select(PlaneFiles.Read)];
var best = CurveFit.To([.. photographs.Select(Grey)]);
Console.WriteLine($"Knees: {List(best.Knees)}\nRamps: {List(best.Ramps)}\nGains: {List(best.Gains)}");

// How camera noise differs is fitted to one real pair. The other two check it. A boost above the last would cost more where
// noise is only blurred than it gains here.
var shot = PlaneFiles.Read(Path.Combine(data, "real", "d800_iso1600_1_real.png"));
var truth = PlaneFiles.Read(Path.Combine(data, "real", "d800_iso1600_1_mean.png"));
best = (from boost in (double[])[0.4, 0.6, 0.8]
        from floor in (double[])[0.7, 1]
        select best with { CorrelatedBoost = boost, ChromaFloor = floor })
    .MinBy(tuning => Metrics.Mse(GrainReference.Apply(shot, tuning: tuning), truth))!;
Console.WriteLine($"CorrelatedBoost: {best.CorrelatedBoost:F2}\nChromaFloor: {best.ChromaFloor:F2}");

const double MosaicSigma = 15;
ReferencePicture[] mosaics = [.. photographs.Select(Mosaic)];
var noisy = mosaics.Select((mosaic, seed) => NoiseChain.Parse($"gaussian:sigma={MosaicSigma}").Apply(mosaic, seed)).ToArray();
best = ((double[])[1, 1.2, 1.4, 1.6]).Select(boost => best with { MosaicChromaBoost = boost }).MinBy(tuning => noisy
    .Zip(mosaics, (mosaic, clean) => Math.Log(Metrics.Mse(GrainReference.Apply(mosaic, MosaicSigma, tuning: tuning), clean)))
    .Sum())!;
Console.WriteLine($"MosaicChromaBoost: {best.MosaicChromaBoost:F2}");
return 0;

static Plane Grey(ReferencePicture rgb) =>
    rgb.Channels[0].Map((x, y) => (rgb.Channels[0][x, y] + (2 * rgb.Channels[1][x, y]) + rgb.Channels[2][x, y]) / 4);

static ReferencePicture Mosaic(ReferencePicture rgb) =>
    ReferencePicture.FromMosaic(new Plane(96, 96).Map((x, y) => rgb.Channels[(x % 2) + (y % 2)][x + 200, y + 200]));

static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => $"{value:F2}"));
