using static Papers.Measures;

namespace Papers;

/// <summary>The five papers' tables, with the figures that they print.</summary>
public static class Experiments
{
    private const string Baboon = "baboon512.pgm";
    private const string Barbara = "barbara512.pgm";
    private const string Cronkite = "cronkite256.pgm";
    private const string Girl = "girl256.pgm";
    private const string House = "house256.pgm";
    private const string Lena256 = "lena256.pgm";
    private const string Lena512 = "lena512.pgm";
    private const string Tiffany = "tiffany512.pgm";

    public static Experiment HongKim { get; } = new(
        "Hong and Kim 2015: PSNR in dB",
        Seeds: 3,
        [Psnr("median"), Psnr("center-weighted-median"), Psnr("switching-median"), Psnr("directional-median")],
        [
            new(Barbara, "salt-pepper:0.1", 24.67, 26.79, 19.14, 32.39),
            new(Barbara, "salt-pepper:0.2", 23.59, 23.26, 16.22, 28.77),
            new(Barbara, "salt-pepper:0.3", 21.25, 19.03, 14.26, 26.10),
            new(Barbara, "salt-pepper:0.4", 17.98, 15.60, 12.71, 23.10),
            new(Barbara, "salt-pepper:0.5", 14.70, 12.93, 11.32, 20.05),
            new(Barbara, "salt-pepper:0.6", 12.10, 10.71, 9.98, 16.91),
            new(Baboon, "salt-pepper:0.1", 23.03, 25.00, 18.00, 31.14),
            new(Baboon, "salt-pepper:0.2", 22.07, 22.09, 15.12, 27.41),
            new(Baboon, "salt-pepper:0.3", 20.04, 18.61, 13.27, 24.69),
            new(Baboon, "salt-pepper:0.4", 17.42, 15.49, 10.53, 22.18),
            new(Baboon, "salt-pepper:0.5", 14.53, 12.86, 9.31, 19.51),
            new(Baboon, "salt-pepper:0.6", 11.98, 10.72, 8.22, 16.54),
        ]);

    public static Experiment JungKim { get; } = new(
        "Jung and Kim 1988: SNR gain in dB",
        Seeds: 20,
        [SnrGain("median"), SnrGain("k-sigma"), SnrGain("modified-k-sigma"), SnrGain("adaptive-sigma")],
        [
            new(Girl, "bit-errors:0.01", 9.0, 7.4, 9.6, 13.6),
            new(Girl, "bit-errors:0.005", 6.2, 5.1, 7.5, 12.0),
            new(Girl, "bit-errors:0.001", -0.4, -1.3, 1.6, 6.0),
            new(Girl, "bit-errors:0.0005", -3.2, -4.1, -1.1, 3.3),
            new(Cronkite, "bit-errors:0.01", 16.4, 11.2, 14.3, 17.2),
            new(Cronkite, "bit-errors:0.005", 14.8, 9.9, 12.6, 17.7),
            new(Cronkite, "bit-errors:0.001", 8.9, 5.0, 6.9, 17.1),
            new(Cronkite, "bit-errors:0.0005", 6.1, 2.4, 4.2, 15.3),
        ]);

    public static Experiment KimNam { get; } = new(
        "Kim and Nam 2011: the estimate, and MSE",
        Seeds: 3,
        [BartlettSigma, Mse("soft-sigma"), Mse("soft-sigma:low=3:high=12")],
        [
            new(Lena512, "gaussian:5", 4.93, 14.39, 16.41),
            new(Lena512, "gaussian:7", 6.62, 24.04, 34.95),
            new(Lena512, "gaussian:10", 9.18, 43.24, 79.95),
            new(Lena512, "gaussian:15", 13.10, 85.21, 196.33),
            new(Lena512, "gaussian:20", 17.38, 146.85, 359.51),
            new(Lena512, "gaussian:25", 21.45, 220.46, 565.04),
            new(Lena512, "gaussian:30", 24.55, 311.30, 810.40),
            new(Tiffany, "gaussian:5", 5.67, 14.72, 15.40),
            new(Tiffany, "gaussian:7", 7.56, 24.88, 31.49),
            new(Tiffany, "gaussian:10", 10.44, 45.11, 70.60),
            new(Tiffany, "gaussian:15", 15.51, 94.15, 171.52),
            new(Tiffany, "gaussian:20", 19.87, 158.08, 312.96),
            new(Tiffany, "gaussian:25", 24.60, 239.19, 490.30),
            new(Tiffany, "gaussian:30", 29.01, 348.83, 701.30),
        ]);

    public static Experiment MoonKangBaeKim { get; } = new(
        "Moon, Kang, Bae and Kim: MSE at a noise variance of 800",
        Seeds: 3,
        [Mse("mean"), Mse("wiener"), Mse("mean-wiener")],
        [
            new(Girl, "gaussian:28.284", 112.3, 143.86, 93.45),
            new(Lena256, "gaussian:28.284", 151.02, 160.46, 128.31),
        ]);

    public static Experiment HahnGaussian { get; } = new(
        "Hahn 2007, Gaussian noise: PSNR in dB",
        Seeds: 3,
        [Psnr("alsaf:passes=10"), Psnr("perona-malik:passes=10"), Psnr("almf:passes=3")],
        [
            new(Lena256, "gaussian:30", 26.8, 26.3, 26.2),
        ]);

    public static Experiment HahnHeavyTails { get; } = new(
        "Hahn 2007, heavy tails: PSNR in dB",
        Seeds: 3,
        [Psnr("alsaf:passes=10"), Psnr("myriad"), Psnr("almf"), Psnr("almf:passes=2")],
        [
            new(Lena256, "gaussian:30,salt-pepper:0.1", 22.6, 20.67, 24.42, null),
            new(House, "alpha-stable:1.8:30.8", 19.5, 18.2, 22.6, null),
            new(House, "alpha-stable:1.0:13.2", 18.4, 21.4, 23.5, null),
            new(House, "alpha-stable:0.5:1.6", 17.6, 22.9, 24.1, null),
        ]);

    public static IReadOnlyList<Experiment> All { get; } =
        [HongKim, JungKim, KimNam, MoonKangBaeKim, HahnGaussian, HahnHeavyTails];
}
