namespace EdgeDenoise.Frames;

/// <summary>
/// Samples that 16 unsigned bits cannot hold: floats, and signed or wide integers. The filter sees them on a scale of 16 bits,
/// and a writer adds only the filter's correction to them. They so keep their precision, and NaNs stay as they are.
/// </summary>
internal sealed class DeepSamples
{
    private readonly Action<long, Span<double>> _readRow;
    private readonly double[] _values;
    private readonly int _period;

    /// <param name="type">A type that holds every value exactly.</param>
    /// <param name="rowSamples">The samples in a row, of all channels.</param>
    /// <param name="rows">The rows of all frames. Each is read once here, to choose the scale.</param>
    /// <param name="period">The samples from one to the next of its colour.</param>
    /// <param name="readRow">Gives a row's values, with NaN for a sample that has none.</param>
    public DeepSamples(NumberType type, int rowSamples, long rows, int period, Action<long, Span<double>> readRow)
    {
        (Type, _values, _period, _readRow) = (type, new double[rowSamples], period, readRow);
        Scale = SampleScale.Choose(rows, period, _values, readRow);
    }

    public NumberType Type { get; }

    public SampleScale Scale { get; private set; }

    /// <summary>Where the current frame starts among the rows.</summary>
    public long FirstRow { get; set; }

    /// <summary>What an output of 16 bits loses, if anything.</summary>
    public IEnumerable<Extra> Extras => Scale.IsExact
        ? []
        : [new($"the precision and range of the samples (a count of n stands for {Scale})", "fits", "tiff", "fits.gz")];

    /// <summary>Puts two pictures on one scale, so that their counts can be compared.</summary>
    public void ShareScaleWith(DeepSamples other) => Scale = other.Scale = Scale.Joined(other.Scale);

    /// <summary>A row as the filter is to see it. A sample without a value borrows one, so that it spoils no neighbour.</summary>
    public void ReadCounts(int y, Span<ushort> counts)
    {
        _readRow(FirstRow + y, _values);
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = double.IsFinite(_values[i])
                ? Scale.ToCount(_values[i])
                : i < _period ? FirstCount(i) : counts[i - _period];
        }
    }

    /// <summary>
    /// A row's values with the filter's correction, valid until the next call. A sample that is to stay as it is gives NaN.
    /// </summary>
    public ReadOnlySpan<double> Changes(int y, ReadOnlySpan<ushort> filtered)
    {
        _readRow(FirstRow + y, _values);
        for (int i = 0; i < filtered.Length; i++)
        {
            _values[i] = double.IsFinite(_values[i]) && Scale.ToCount(_values[i]) != filtered[i]
                ? Scale.Corrected(_values[i], filtered[i])
                : double.NaN;
        }

        return _values;
    }

    /// <summary>A row's values with the filter's correction, as little-endian numbers of a type.</summary>
    public void WriteCorrected(int y, ReadOnlySpan<ushort> filtered, NumberType type, Span<byte> row)
    {
        _readRow(FirstRow + y, _values);
        for (int i = 0; i < filtered.Length; i++)
        {
            double value = _values[i];
            type.Write(double.IsFinite(value) ? Scale.Corrected(value, filtered[i]) : value, row[(i * type.Bytes)..]);
        }
    }

    private ushort FirstCount(int colour)
    {
        int i = colour;
        while (i < _values.Length && !double.IsFinite(_values[i]))
        {
            i += _period;
        }

        return Scale.ToCount(i < _values.Length ? _values[i] : Scale.Median);
    }
}
