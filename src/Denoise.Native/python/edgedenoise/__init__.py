"""Fast, small denoising for camera frames and stills.

`denoise` filters one picture. A `Denoiser` filters the frames of a stream in place.
"""

from ._denoiser import Denoiser, Noise
from ._native import VERSION as __version__
from ._pictures import denoise, measure

__all__ = ["Denoiser", "Noise", "__version__", "denoise", "measure"]
