using Denoise.Reference;

namespace Denoise.FixedPoint.Tests;

/// <summary>The running mean alone, before shrinkage hides its errors, against its floating-point reference.</summary>
public class RunningMeanTests
{
    [Theory]
    [InlineData(255, 10, false, 1, 32)]
    [InlineData(255, 3, false, 1, 4)]
    [InlineData(255, 24, true, 1, 32)]
    [InlineData(4095, 6, false, 2, 64)]
    [InlineData(65535, 30, false, 0.5, 32)]
    [InlineData(255, 5, false, 1, 32, 12)]
    public void Means_and_gains_follow_the_reference(
        int white, double sigma, bool isSmooth, double strength, int frames, double pan = 1.4)
    {
        var reference = new RunningMeanReference(strength, frames);
        var recorder = new Recorder(new Plane(150, 101, white));
        var filter = new FilterDefinition("mean", "", [], (_, _) =>
            [strip => strip.EachChannel(channel =>
                recorder.After(new RunningMean(strength, frames).For([channel], grain: null)[0], channel))]);
        using var denoiser = new Denoiser(Frames.LayoutOf(recorder.Means), new Filter(new Settings(filter, [])));
        var estimator = (TemporalEstimator)denoiser.Estimators.Single().Estimator;
        var moves = estimator.Moves = [];
        int blocks = 0;
        for (int t = 0; t < 12; t++)
        {
            // A light crosses the picture, and from the seventh frame the camera pans.
            var view = Clips.View(Pictures.Public[0], 130 + (pan * Math.Max(t - 5, 0)), 60 - (0.7 * Math.Max(t - 5, 0)));
            var clean = recorder.Means.Map(
                (x, y) => white / 255.0 * (30 + (0.7 * view[x, y]) + (double.Hypot(x - (9 * t), y - 40) < 9 ? 30 : 0)));
            var noisy = isSmooth ? clean.WithSmoothNoise(sigma, t) : clean.With($"gaussian:{sigma}", t);
            denoiser.Filtered(noisy);
            var noise = estimator.Noise;
            double[] byZone = [.. noise.ByZone.ToArray().Select(sigma => sigma / estimator.Level)];
            var choices = new MeanChoices(moves, byZone, (noise.CellGain, noise.OverFine, noise.Spread), (int)noise.Tracking);
            var (means, gains) = reference.Next(noisy, other: choices);
            blocks += moves.Count;
            moves.Clear();

            double shareError =
                gains.MeanWhere((_, y) => y % 4 == 0, (x, y) => Math.Abs((1 / recorder.Gains[x, y]) - (1 / gains[x, y])));
            Assert.InRange(Math.Sqrt(Metrics.Mse(means, recorder.Means)) / reference.Sigma, 0, 0.03);
            Assert.InRange(Metrics.LargestError(means, recorder.Means) / reference.Sigma, 0, 0.5);
            Assert.InRange(shareError, 0, 0.015);
        }

        Assert.Equal(pan > TemporalTuning.SearchRange, estimator.Noise.Tracking == Tracking.Lost);
        Assert.InRange(reference.TippedBlocks, 0, blocks / 50);
        Assert.InRange(reference.TippedReadings, 0, 6);
    }

    /// <summary>Keeps the <see cref="MeanRows"/> of the last frame, and writes nothing.</summary>
    private sealed unsafe class Recorder(Plane shape) : Stage(lag: 0, reach: 0)
    {
        private int _fractionBits;

        public Plane Means { get; } = shape.Map((_, _) => 0);

        public Plane Gains { get; } = shape.Map((_, _) => 0);

        public Stage After(Stage mean, Channel channel)
        {
            _fractionBits = MeanRows.FractionBits(channel);
            return ChainStage.Of([mean, this], MeanRows.Bytes(channel), channel.Memory);
        }

        protected override void Filter(Rows input, int count, Rows output)
        {
            for (int row = 0; row < count; row++)
            {
                for (int x = 0; x < Means.Width; x++)
                {
                    Means[x, RowsIn + row] = Math.Min(Math.ScaleB(((ushort*)input[row])[x], -_fractionBits), Means.MaxValue);
                    Gains[x, RowsIn + row] = ((short*)(input[row] + MeanRows.GainsAt(Means.Width)))[x] / 4096.0;
                }
            }
        }
    }
}
