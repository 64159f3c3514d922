using Denoise.Reference;
using EdgeDenoise.Testing;
using FitGrain;

if (args is not [string data] || !Directory.Exists($"{data}/classic") || !Directory.Exists($"{data}/real"))
{
    Console.Error.WriteLine("Usage: dotnet run --project tools/FitGrain -- DATA, where DATA has the folders classic and real.");
    return 2;
}

// The curves are fitted to white noise of a known deviation. The pictures that the tests measure play no part.
Plane[] photographs =
    [.. Directory.GetFiles(Path.Combine(data, "classic"), "*.pgm").Order(StringComparer.Ordinal).Select(PlaneFiles.ReadGray)];
double[] sigmas = [10, 25];
var cases = sigmas.Select((sigma, seed) =>
{
    var clean = Patchwork.Of(photographs, seed);
    var noisy = NoiseChain.Parse($"gaussian:sigma={sigma}").Apply(clean, seed);
    return (Clean: clean, Noisy: ReferencePicture.Gray(noisy), Sigma: sigma);
}).ToArray();

// Each patch is weighed against its first error, so that a decibel counts the same in all.
double[] start = [.. Enumerable.Repeat(2.0, 9), .. Enumerable.Repeat(1.0, 9), .. Enumerable.Repeat(0.4, 3)];
double[] scales = [.. PatchErrors(start).Select(errors => Math.Sqrt(errors.Average(error => error * error)))];
double[] curves = LeastSquares.Minimise(
    start,
    values => [.. PatchErrors(values).Zip(scales).SelectMany(patch => patch.First.Select(error => error / patch.Second))],
    rounds: 4);

// How camera noise differs is fitted to one real pair. The other two check it.
var shot = PlaneFiles.Read(Path.Combine(data, "real", "d800_iso1600_1_real.png"));
var truth = PlaneFiles.Read(Path.Combine(data, "real", "d800_iso1600_1_mean.png"));
var best = (
    from boost in Enumerable.Range(0, 4)
    from floor in Enumerable.Range(1, 3)
    select Curves(curves) with { CorrelatedBoost = 0.15 * boost, ChromaFloor = floor / 3.0 })
    .MinBy(tuning => Metrics.Mse(GrainReference.Apply(shot, tuning: tuning), truth))!;

Console.WriteLine($"Knees: [{List(best.Knees)}],\nRamps: [{List(best.Ramps)}],\nDecays: [{List(best.Decays)}],");
Console.WriteLine($"CorrelatedBoost: {best.CorrelatedBoost:F2},\nChromaFloor: {best.ChromaFloor:F2}");
return 0;

// The limits keep the pools of the fixed-point code within 16 bits.
static GrainTuning Curves(double[] values) => new(
    Knees: Within(values[..9], 1, 2.6), Ramps: Within(values[9..18], 0.4, 1.5), Decays: Within(values[18..], 0.1, 0.6),
    CorrelatedBoost: 0, ChromaFloor: 0);

static double[] Within(double[] values, double least, double most) => [.. values.Select(value => Math.Clamp(value, least, most))];

IEnumerable<double[]> PatchErrors(double[] values) => cases.SelectMany(test =>
    Patchwork.Errors(GrainReference.Apply(test.Noisy, test.Sigma, tuning: Curves(values)).Channels[0], test.Clean));

static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => $"{value:F2}"));
