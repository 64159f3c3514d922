"""What the tests share. .ci/check-release runs them against the installed wheel, and sets these two variables."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

PROGRAM = os.environ["EDGEDENOISE_PROGRAM"]
CHECKOUT = Path(os.environ["EDGEDENOISE_CHECKOUT"])


def noisy(shape, white=255, seed=1):
    """Bars that differ from channel to channel, with noise of 10 on the 8-bit scale."""
    indices = np.indices(shape)
    scene = 90 + 60 * ((indices[0] + indices[1]) // 24 % 2) + (15 * indices[2] if len(shape) > 2 else 0)
    samples = (scene + np.random.default_rng(seed).normal(0, 10, shape)) * white / 255
    return samples.round().clip(0, white).astype(np.uint8 if white < 256 else np.uint16)


def program_output(content, *options):
    """The raw frames that `edgedenoise denoise` makes of a file."""
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(content)
        return subprocess.check_output([PROGRAM, "denoise", file.name, "-", "--to", "raw", *options])
