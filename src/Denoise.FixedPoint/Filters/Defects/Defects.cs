namespace Denoise.FixedPoint;

/// <summary>The <c>defects</c> filter: repairs the pixels of a <see cref="DefectMap"/> from sound ones of their colour.</summary>
internal static class Defects
{
    /// <exception cref="ArgumentException">The map is for another size, or has a cluster too large to repair.</exception>
    public static IEnumerable<Step> Steps(DefectMap map, FrameLayout layout)
    {
        if ((map.Width, map.Height) != (layout.Width, layout.Height))
        {
            throw new ArgumentException(
                $"The defect map is for frames of {map.Width}x{map.Height}, and these are {layout.Width}x{layout.Height}. "
                + "Calibrate in the camera mode that you film in.");
        }

        int spacing = layout.Format.Model == ColorModel.Bayer ? 2 : 1, fields = layout.Interlaced ? 2 : 1;
        DefectSites[] sites =
        [
            .. Enumerable.Range(0, spacing * fields * spacing)
                .Select(i => new DefectSites(map, i % spacing, spacing, i / spacing, fields * spacing)),
        ];
        int radius = sites.Max(site => site.Radius);
        return [strip => strip.EachChannel(Build)];

        Stage Build(Channel channel)
        {
            // Subsampled chroma is shared with sound pixels.
            if (channel.Name is 'U' or 'V' && (channel.Step > 1 || channel.Strip.Stored.RowShift > 0))
            {
                return new DelayStage(radius, channel.RowBytes, channel.Memory);
            }

            var own = sites[(((channel.RowParity * fields) + channel.Strip.Field) * spacing) + (channel.Name == 'O' ? 1 : 0)];
            return channel.SampleBytes == 1
                ? new DefectStage<byte>(channel, own, radius)
                : new DefectStage<ushort>(channel, own, radius);
        }
    }
}
