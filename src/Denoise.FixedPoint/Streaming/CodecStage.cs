namespace Denoise.FixedPoint;

/// <summary>Unpacks stored rows to their channels at the head of a chain, or packs them again at its end.</summary>
internal sealed unsafe class CodecStage(RowCodec codec, bool unpack) : Stage(lag: 0, reach: 0)
{
    protected override void Filter(Rows input, int count, Rows output)
    {
        for (int row = 0; row < count; row++)
        {
            if (unpack)
            {
                codec.Unpack(input[row], output[row]);
            }
            else
            {
                codec.Pack(input[row], output[row]);
            }
        }
    }
}
