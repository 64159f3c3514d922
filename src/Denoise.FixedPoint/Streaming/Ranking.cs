namespace Denoise.FixedPoint;

internal static unsafe class Ranking
{
    /// <summary>The value that sorting would put at an index, by Hoare's selection. It reorders the values.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float Select(float* values, int count, int index)
    {
        float* low = values, end = values + count, wanted = values + index;
        while (end - low > 1)
        {
            float pivot = *wanted;
            float* notLess = Partition(low, end, pivot);
            if (wanted < notLess)
            {
                end = notLess;
            }
            else if (notLess > low)
            {
                low = notLess;
            }
            else
            {
                // The pivot is the least, so its equals are set apart too. A NaN has none, and ends the search.
                float* greater = Partition(low, end, MathF.BitIncrement(pivot));
                if (wanted < greater || greater == low)
                {
                    return pivot;
                }

                low = greater;
            }
        }

        return *wanted;
    }

    /// <summary>Moves the values below a limit to the front, and returns their end. No branch depends on a value.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float* Partition(float* first, float* end, float limit)
    {
        float* next = first;
        for (float* at = first; at < end; at++)
        {
            float value = *at;
            *at = *next;
            *next = value;
            next += value < limit ? 1 : 0;
        }

        return next;
    }
}
