namespace Denoise.FixedPoint;

/// <summary>The catalogue's entries for <c>hot-pixels</c> and <c>defects</c>.</summary>
internal static class DefectFilters
{
    public static FilterDefinition[] All() =>
    [
        new(
            "hot-pixels",
            "removes hot and cold pixels, alone or up to three together, and leaves stars",
            [
                Parameter.Number("k", HotPixelTuning.DefaultK, 1, 100, "how many deviations a pixel must stand out by"),
                Parameter.Sigma,
            ],
            (settings, _) => HotPixels.Steps(new(settings["k"], settings.Optional("sigma")))),
        new(
            "defects",
            "repairs exactly the pixels of a sensor's defect map",
            [new("map", null, "the file that calibrate wrote", "a defect map's path", DefectMap.Parse) { IsFile = true }],
            (settings, layout) => Defects.Steps(settings.Get<DefectMap>("map"), layout))
        {
            Validate = settings => settings.Has("map") ? null : "it needs map=FILE. `edgedenoise calibrate` makes that file.",
        },
    ];
}
