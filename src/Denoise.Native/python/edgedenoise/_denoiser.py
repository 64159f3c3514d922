"""Filtering the frames of a stream."""

from __future__ import annotations

import math
import operator
import os
import threading
import weakref
from ctypes import c_int, c_void_p
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import check, library

# Every Pi has four cores. The program uses no more either.
_MOST_DEFAULT_THREADS = 4
_IMPULSE_KINDS = ("none", "salt-pepper", "random", "bit-errors")


class Noise(NamedTuple):
    """The noise of a frame. Sigma is on a scale where white is 255, and the density is a share from 0 to 1."""

    sigma: float
    impulse_density: float
    impulse_kind: str


class Denoiser:
    """Filters the frames of one stream, in order.

    The format is ffmpeg's or libcamera's name, such as "yuv420p", "RGB888" or "SBGGR10_CSI2P". The filter is what
    `edgedenoise denoise -f` takes. The stride is the bytes from one row to the next where rows are padded, and bits is the
    depth in use where it is less than the format's. The number of threads never changes the result.

    A frame is a NumPy array of uint8 or uint16, or anything with the buffer protocol. A bad argument raises ValueError.
    """

    def __init__(self, width: int, height: int, format: str, filter: str = "video", *,
                 stride: int | None = None, bits: int | None = None, threads: int | None = None) -> None:
        if threads is None:
            threads = min(len(os.sched_getaffinity(0)), _MOST_DEFAULT_THREADS)
        layout = _native.Layout(_c_int("width", width), _c_int("height", height), _c_text("format", format),
                                _c_int("stride", stride or 0), _c_int("bits", bits or 0))
        self._handle = c_void_p()
        check(library.edgedenoise_create(layout, _c_text("filter", filter), _c_int("threads", threads), self._handle))
        self._destroy = weakref.finalize(self, _destroy, self._handle, os.getpid())
        # A daemon thread may still be filtering when the interpreter exits.
        self._destroy.atexit = False
        self._lock = threading.Lock()
        self._description = f"{width}x{height} {format}"

        planes, count = (_native.Plane * _native.MAX_PLANES)(), c_int()
        check(library.edgedenoise_planes(self._handle, planes, count))
        self._planes: list[_native.Plane] = planes[:count.value]
        self._may_be_uint16 = self._planes[0].row_bytes >= 2 * width

    def process(self, frame: Any, out: Any = None) -> None:
        """Filters the next frame in place, or into `out`. Other Python threads run meanwhile.

        Nothing is copied unless an array is reversed or has gaps within its rows.
        """
        source = _as_array(frame)
        target = source if out is None else _as_array(out)
        if not target.flags.writeable:
            raise ValueError("The buffer is read-only. Give a writable one, or a place for the result as out=.")
        readable, writable = self._with_whole_rows(source), self._with_whole_rows(target)
        with self._lock:
            check(library.edgedenoise_process(self._open_handle(), *self._locate(readable), *self._locate(writable)))
        if writable is not target:
            target[...] = writable

    def measure(self, frame: Any) -> Noise:
        """Measures the noise of one frame, without affecting the filter."""
        array, noise = self._with_whole_rows(_as_array(frame)), _native.Noise()
        with self._lock:
            check(library.edgedenoise_measure(self._open_handle(), *self._locate(array), noise))
        return Noise(noise.sigma, noise.impulse_density, _IMPULSE_KINDS[noise.impulse_kind])

    def reset(self) -> None:
        """Forgets the earlier frames."""
        with self._lock:
            check(library.edgedenoise_reset(self._open_handle()))

    def close(self) -> None:
        """Stops the threads and frees the memory."""
        with self._lock:
            self._destroy()

    def __enter__(self) -> Denoiser:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError("A Denoiser cannot be copied or pickled. Make a new one.")

    def _open_handle(self) -> c_void_p:
        if not self._destroy.alive:
            raise ValueError("The denoiser is closed.")
        return self._handle

    def _is_one_plane_of_rows(self, array: NDArray[Any]) -> bool:
        plane = self._planes[0]
        return (len(self._planes) == 1 and array.ndim > 1 and len(array) == plane.rows and array[0].flags.c_contiguous
                and array[0].nbytes in (plane.row_bytes, plane.stride) and array[0].nbytes <= array.strides[0] < 2**31)

    def _with_whole_rows(self, array: NDArray[Any]) -> NDArray[Any]:
        return array if self._is_one_plane_of_rows(array) else np.ascontiguousarray(array)

    def _locate(self, array: NDArray[Any]) -> tuple[Any, Any]:
        """The pointers and strides of the planes. The library cannot see where the memory ends, so that is checked here."""
        if array.dtype != np.uint8 and not (array.dtype == np.uint16 and self._may_be_uint16):
            raise ValueError(f"An array of {array.dtype} cannot hold {self._description}.")
        start = array.ctypes.data
        if self._is_one_plane_of_rows(array):
            return _native.Pointers(start), _native.Strides(array.strides[0])

        stride, last = self._planes[0].stride, self._planes[-1]
        size = last.offset + last.stride * last.rows
        row_lengths = [math.prod(array.shape[axis:]) * array.itemsize for axis in range(1, array.ndim)]
        if array.nbytes not in (size, size - last.stride + last.row_bytes) or (row_lengths and stride not in row_lengths):
            swapped = array.ndim > 1 and array.shape[1] == self._planes[0].rows != len(array)
            advice = "Are the width and the height swapped?" if swapped else "If its rows are padded, give stride=."
            raise ValueError(f"A frame of {self._description} has {size} bytes in rows of {stride}, but this buffer has "
                             f"{array.nbytes} bytes in the shape {array.shape}. {advice}")
        return (_native.Pointers(*(start + plane.offset for plane in self._planes)),
                _native.Strides(*(plane.stride for plane in self._planes)))


def _destroy(handle: c_void_p, owner: int) -> None:
    # A forked child has none of the denoiser's threads, and would wait for them forever.
    if os.getpid() == owner:
        library.edgedenoise_destroy(handle)


def _as_array(frame: Any) -> NDArray[Any]:
    return np.asarray(frame if isinstance(frame, np.ndarray) else memoryview(frame))


def _c_int(name: str, value: int) -> int:
    # ctypes would silently drop the high bits.
    if not 0 <= operator.index(value) < 2**31:
        raise ValueError(f"The {name} cannot be {value}.")
    return operator.index(value)


def _c_text(name: str, text: str) -> bytes:
    if not isinstance(text, str) or "\0" in text:
        raise ValueError(f"The {name} must be text without a NUL, not {text!r}.")
    return text.encode()
