"""Times the Python package beside cv2, and prints a section of Markdown: from_python.py [--quick]"""

import statistics
import sys
import time
from pathlib import Path

import cv2
import numpy as np

import edgedenoise

WIDTH, HEIGHT = 1920, 1080
ROUNDS, FRAMES = (1, 2) if sys.argv[1:] == ["--quick"] else (3, 24)


def noisy_frames():
    photograph = cv2.imread(str(Path(__file__).parent.parent / "data/public/astronaut.png"), cv2.IMREAD_GRAYSCALE)
    clean, random = np.tile(photograph, (3, 4))[:HEIGHT, :WIDTH], np.random.default_rng(1)
    return [random.normal(clean, 15).round().clip(0, 255).astype(np.uint8) for _ in range(8)]


def milliseconds(call, frames):
    """The median time of a call. Its frame is a new copy each time, since it may be filtered in place."""
    times, frame = [], np.empty_like(frames[0])
    for number in range(FRAMES + 1):
        np.copyto(frame, frames[number % len(frames)])
        start = time.perf_counter()
        call(frame)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times[1:])


def main():
    cv2.setNumThreads(1)
    frames = noisy_frames()
    out = np.empty_like(frames[0])
    calls = {
        "**`cv2.bilateralFilter`, 5×5**": lambda frame: cv2.bilateralFilter(frame, 5, 40, 3, out),
        "`Denoiser.process`, `video`": edgedenoise.Denoiser(WIDTH, HEIGHT, "gray", "video", threads=1).process,
        "`Denoiser.process`, `auto`": edgedenoise.Denoiser(WIDTH, HEIGHT, "gray", "auto", threads=1).process,
        "`denoise`, which also sets up and measures first": lambda frame: edgedenoise.denoise(frame, threads=1),
        "**`cv2.medianBlur`**": lambda frame: cv2.medianBlur(frame, 3, out),
        "`Denoiser.process`, `median`": edgedenoise.Denoiser(WIDTH, HEIGHT, "gray", "median", threads=1).process,
    }
    rounds = [[milliseconds(call, frames) for call in calls.values()] for _ in range(ROUNDS)]
    print("## How fast is it from Python?\n")
    print(f"This is a 1080p grey frame on one thread, beside cv2 {cv2.__version__}. `process` filters in place. "
          "On x64 the wheel uses AVX2 at most.\n"
          "A distribution's cv2 can be several times slower than the OpenCV of the first table.\n")
    print("| call | ms a frame |\n| --- | ---: |")
    for name, times in zip(calls, zip(*rounds)):
        print(f"| {name} | {min(times):.3g} |")
    print()


if __name__ == "__main__":
    main()
