"""Filtering and measuring one picture."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._denoiser import Denoiser, Noise

_BAYER_ORDERS = ("RGGB", "BGGR", "GRBG", "GBRG")
# By the number of channels: the formats of 8 and of 16 bits.
_FORMATS = {1: ("gray", "gray16le"), 2: ("ya8", "ya16le"), 3: ("rgb24", "rgb48le"), 4: ("rgba", "rgba64le")}


def denoise(picture: ArrayLike, filter: str = "auto", *, bayer: str | None = None, bits: int | None = None,
            bgr: bool = False, threads: int | None = None) -> NDArray[Any]:
    """Returns a filtered copy of a picture, of the same shape and type.

    The picture is uint8 or uint16 with any strides, in the shape (height, width) or (height, width, channels). A second or
    fourth channel is alpha. `bayer` gives the order of a mosaic, `bits` the depth in use, and `bgr` says that blue comes
    first, as in OpenCV. The filter is what `edgedenoise denoise -f` takes. A bad argument raises ValueError.
    """
    given = np.asarray(picture)
    samples = _in_native_order(given)
    with _denoiser_for(samples, filter, bayer, bits, bgr, threads) as denoiser:
        clean = np.empty(samples.shape, samples.dtype)
        denoiser.process(samples, out=clean)
    return clean.astype(given.dtype, copy=False)


def measure(picture: ArrayLike, *, bayer: str | None = None, bits: int | None = None, bgr: bool = False) -> Noise:
    """Measures the noise of a picture, given as for `denoise`."""
    samples = _in_native_order(np.asarray(picture))
    with _denoiser_for(samples, "copy", bayer, bits, bgr, threads=1) as denoiser:
        return denoiser.measure(samples)


def _in_native_order(picture: NDArray[Any]) -> NDArray[Any]:
    if picture.dtype.kind != "u" or picture.itemsize > 2:
        raise ValueError(f"The picture must be uint8 or uint16, not {picture.dtype}.")
    return picture.astype(picture.dtype.newbyteorder("="), copy=False)


def _denoiser_for(picture: NDArray[Any], filter: str, bayer: str | None, bits: int | None, bgr: bool,
                  threads: int | None) -> Denoiser:
    channels = picture.shape[2] if picture.ndim == 3 else 1
    if picture.ndim not in (2, 3) or channels not in _FORMATS or picture.size == 0:
        raise ValueError(f"The shape must be (height, width) or (height, width, 1 to 4 channels), not {picture.shape}.")

    depth = 8 * picture.itemsize
    if bits is not None and not 1 <= bits <= depth:
        raise ValueError(f"{picture.dtype} holds from 1 to {depth} bits, not {bits}.")
    if bits is not None and bits < depth and int(picture.max()) >> bits:
        raise ValueError(f"The picture holds {picture.max()}, which is more than {bits} bits. "
                         "A Pi 5 shifts its raw samples up to 16 bits: leave bits out for those.")

    format = _FORMATS[channels][picture.itemsize - 1]
    if bayer is not None:
        if str(bayer).upper() not in _BAYER_ORDERS:
            raise ValueError(f"{bayer!r} is not a Bayer order. The orders are {', '.join(_BAYER_ORDERS)}.")
        if channels != 1:
            raise ValueError(f"A Bayer mosaic has one channel, but the shape is {picture.shape}.")
        format = f"S{bayer.upper()}{depth}"
    elif bgr:
        format = format.replace("rgb", "bgr")
    return Denoiser(picture.shape[1], picture.shape[0], format, filter, bits=bits, threads=threads)
