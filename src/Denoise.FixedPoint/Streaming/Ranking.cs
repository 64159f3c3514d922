namespace Denoise.FixedPoint;

internal static unsafe class Ranking
{
    /// <summary>The value that sorting would put at an index, by Hoare's selection. It reorders the values.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float Select(float* values, int count, int index)
    {
        for (int low = 0, high = count - 1; low < high;)
        {
            float pivot = values[index];
            int left = low, right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (low, high) = (right < index ? left : low, index < left ? right : high);
        }

        return values[index];
    }
}
