class H264Encoder:
    """Frames are stored as the encoder would receive them."""
