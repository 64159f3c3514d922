namespace Denoise.FixedPoint;

internal static class ImpulseFilters
{
    public static FilterDefinition[] All() =>
    [
        new(
            "impulse",
            "finds salt and pepper, random impulses or bit errors, and repairs only those pixels",
            [Parameter.Number("strength", 1, 0, 4, "above 1 takes smaller outliers for impulses; 0 changes nothing")],
            (settings, _) => Impulse.Steps(settings["strength"], leavesNight: false)),
        new(
            "hot-pixels",
            "removes hot and cold pixels and adjacent pairs, and leaves stars",
            [Parameter.Number("k", 4, 1, 100, "how many deviations a pixel must stand out by"), Parameter.Sigma],
            (settings, _) => HotPixels.Steps(new(settings["k"], settings.Optional("sigma")))),
        new(
            "defects",
            "repairs exactly the pixels of a sensor's defect map",
            [new("map", null, "the file that calibrate wrote", "a defect map's path", DefectMap.Parse) { IsFile = true }],
            (settings, layout) => Defects.Steps(settings.Get<DefectMap>("map"), layout))
        {
            Objection = settings => settings.Has("map") ? null : "it needs map=FILE. `edgedenoise calibrate` makes that file.",
        },
    ];
}
