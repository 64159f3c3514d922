"""libedgedenoise.so, as edgedenoise.h declares it. ctypes releases the interpreter's lock during each call."""

import ctypes
import platform
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path

MAX_PLANES = 4
Pointers = c_void_p * MAX_PLANES
Strides = c_int * MAX_PLANES


class Layout(ctypes.Structure):
    _fields_ = [("width", c_int), ("height", c_int), ("format", c_char_p), ("stride", c_int), ("bits", c_int)]


class Plane(ctypes.Structure):
    _fields_ = [("offset", c_int64), ("stride", c_int), ("row_bytes", c_int), ("rows", c_int)]


class Noise(ctypes.Structure):
    _fields_ = [("sigma", c_double), ("impulse_density", c_double), ("impulse_kind", c_int)]


def _load() -> ctypes.CDLL:
    # On a processor that lacks its instructions, the library would end the whole interpreter.
    processor = Path("/proc/cpuinfo")
    if platform.machine() == "x86_64" and processor.exists() and "avx2" not in processor.read_text().split():
        raise ImportError("edgedenoise needs a processor with AVX2 on x86-64.")
    try:
        return ctypes.CDLL(str(Path(__file__).with_name("libedgedenoise.so")))
    except OSError as error:
        raise ImportError(f"edgedenoise needs 64-bit Linux with glibc 2.34 or newer, and its library: {error}") from error


library = _load()
library.edgedenoise_create.argtypes = [POINTER(Layout), c_char_p, c_int, POINTER(c_void_p)]
library.edgedenoise_planes.argtypes = [c_void_p, POINTER(Plane), POINTER(c_int)]
library.edgedenoise_process.argtypes = [c_void_p, Pointers, Strides, Pointers, Strides]
library.edgedenoise_reset.argtypes = [c_void_p]
library.edgedenoise_measure.argtypes = [c_void_p, Pointers, Strides, POINTER(Noise)]
library.edgedenoise_destroy.argtypes = [c_void_p]
library.edgedenoise_destroy.restype = None
library.edgedenoise_version.restype = c_char_p
library.edgedenoise_last_error.restype = c_char_p

VERSION: str = library.edgedenoise_version().decode()


def check(status: int) -> None:
    """Raises what a failed call's status stands for."""
    if status != 0:
        kind = {-1: ValueError, -2: MemoryError}.get(status, RuntimeError)
        raise kind(library.edgedenoise_last_error().decode())
