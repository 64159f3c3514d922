#!/usr/bin/env python3
"""Stands in for rpicam-vid or rpicam-raw, by the name that it is linked under, with their habits good and bad.

CAMERA_FOLDER  receives `arguments`, `pid` and `exposure`. Every frame is its file `frame`, or else flat at its own number
CAMERA_MODEL   pi4, pi5, or unknown
CAMERA_MODES   the sensor's modes as WIDTH:HEIGHT:BITS:FPS, with commas between. By default those of the HQ camera
CAMERA_FRAMES  how many frames to send; without it, no end
CAMERA_ENDING  what follows them: exit, fail, crash (after part of a frame) or stall
CAMERA_SPEED   how many times faster than real time the sensor runs
CAMERA_PATIENCE  the seconds that a write may wait before its frame is torn, so that a busy machine alone tears none.
               With it, the folder's `sent` grows by a byte for each frame, and `torn` appears after a tear
"""
import collections
import itertools
import os
import pathlib
import queue
import signal
import sys
import threading
import time
from typing import NamedTuple

HQ_CAMERA = "1332:990:10:120.048,2028:1080:12:50.0275,2028:1520:12:40.0096,4056:3040:12:10"
FOLDER = pathlib.Path(os.environ["CAMERA_FOLDER"])
MODEL = os.environ.get("CAMERA_MODEL", "pi4")
IS_RAW = sys.argv[0].endswith("-raw")


class Mode(NamedTuple):
    width: int
    height: int
    bits: int
    fps: float


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def log(line: str) -> None:
    say(f"[0:01:28.640345577] [{os.getpid()}] \033[1;32m INFO \033[0m{line}")


def option(name: str, default: str = "") -> str:
    words = [part for word in sys.argv[1:] for part in (word.split("=", 1) if word.startswith("--") else [word])]
    if words.count(name) > 1:
        say(f"ERROR: *** option '{name}' cannot be specified more than once ***")
        sys.exit(255)
    return words[words.index(name) + 1] if name in words else default


def seconds(text: str) -> float:
    number = text.rstrip("minsecu")
    return float(number) * {"min": 60, "sec": 1, "s": 1, "ms": 1e-3, "ns": 1e-9}.get(text[len(number):], 1e-6)


def round_up(value: int, alignment: int) -> int:
    return -(-value // alignment) * alignment


def select_mode(width: int, height: int, bits: int, rate: float) -> Mode:
    """The mode with the least penalty, or the later of two. Its rate is looked up only if one was asked for."""
    def distance(asked: float, has: float) -> float:
        return 2 * (asked - has) if asked > has else (has - asked) / 4

    def penalty(mode: Mode) -> float:
        return (distance(width, mode.width) + distance(height, mode.height) + 500 * abs(bits - mode.bits)
                + 1500 * distance(width / height, mode.width / mode.height) + 2000 * max(0, rate - mode.fps))

    fields = [mode.split(":") for mode in os.environ.get("CAMERA_MODES", HQ_CAMERA).split(",")]
    modes = [Mode(int(w), int(h), int(depth), float(fps)) for w, h, depth, fps in fields]
    say(f"Mode selection for {width}:{height}:{bits}:P")
    for mode in modes:
        say(f"    SBGGR{mode.bits}_CSI2P,{mode.width}x{mode.height}/{mode.fps if rate else 0:g} - Score: {penalty(mode):g}")
    return min(reversed(modes), key=penalty)


def raw_stream(mode: Mode, packed: bool) -> tuple[int, str]:
    if MODEL == "pi5":
        return (round_up(mode.width, 64), "BGGR_PISP_COMP1") if packed else (round_up(2 * mode.width, 64), "SBGGR16")
    return round_up(mode.width * (mode.bits if packed else 16) // 8, 32), f"SBGGR{mode.bits}{'_CSI2P' * packed}"


def video_stride(width: int, mode: Mode) -> int:
    while MODEL == "pi5" and width < mode.width // 12:
        width *= 2
    return round_up(width, 128 if MODEL == "pi5" else 64)


def stream(frame_bytes: int, frame_time: float, unsettled: int, announcement: str) -> None:
    picture = (FOLDER / "frame").read_bytes() if (FOLDER / "frame").exists() else None
    assert picture is None or len(picture) == frame_bytes, f"The camera's frames have {frame_bytes} bytes."
    free = collections.deque(bytearray(frame_bytes) for _ in range(int(option("--buffer-count", "6"))))
    filled: queue.SimpleQueue[bytearray] = queue.SimpleQueue()

    patience = os.environ.get("CAMERA_PATIENCE")
    writing = None

    def is_still_written(buffer: bytearray) -> bool:
        deadline = time.monotonic() + float(patience or 0)
        while buffer is writing and time.monotonic() < deadline:
            time.sleep(0.01)
        return buffer is writing

    def sensor() -> None:
        start = time.monotonic() + unsettled * frame_time
        for number in itertools.count(1):
            time.sleep(max(0, start + number * frame_time - time.monotonic()))
            if free:  # Otherwise the frame is lost without a word.
                buffer = free.popleft()
                tears = patience and is_still_written(buffer)
                memoryview(buffer)[:] = picture or bytes([number % 256]) * frame_bytes
                if tears:
                    (FOLDER / "torn").touch()
                filled.put(buffer)

    threading.Thread(target=sensor, daemon=True).start()
    for sent in range(int(os.environ.get("CAMERA_FRAMES") or sys.maxsize)):
        buffer = filled.get()
        if sent == 0 and IS_RAW:
            say(announcement)
        if option("--info-text") and not IS_RAW:
            say(option("--info-text").replace("%frame", str(sent)))

        # The bad habit: the camera has the buffer back before it is written out.
        writing = buffer
        free.append(buffer)
        sys.stdout.buffer.write(buffer)
        sys.stdout.buffer.flush()
        writing = None
        if patience:
            with open(FOLDER / "sent", "ab") as count:
                count.write(b".")


def end(ending: str) -> int:
    if ending == "fail":
        say("ERROR: *** no cameras available ***")
        return 255
    if ending == "crash":
        os.write(1, bytes(100))
        say("terminate called after throwing an instance of std::runtime_error")
        return 134
    if ending == "stall":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        say("ERROR: Device timeout detected, attempting a restart!!!")
        time.sleep(600)
    return 0


def main() -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    (FOLDER / "pid").write_text(str(os.getpid()))
    (FOLDER / "arguments").write_text("".join(f"{word}\n" for word in sys.argv[1:]))
    width, height = int(option("--width", "640")) & ~1, int(option("--height", "480")) & ~1
    asked = option("--mode", f"{width}:{height}").split(":")
    rate = float(option("--framerate", "0"))
    mode = select_mode(int(asked[0]), int(asked[1]), int((asked + ["12"])[2]), rate)

    # The rate gives way to the mode, and the exposure to the rate, both silently.
    frame_time = 1 / min(rate or 30, mode.fps)
    shutter = seconds(option("--shutter", "0"))
    (FOLDER / "exposure").write_text(f"{min(shutter or frame_time, frame_time):.3f}")
    unsettled = 7 if not (shutter and option("--gain")) else 0 if option("--awbgains") else 4

    sensor = f"{mode.width}x{mode.height}"
    log(f"Camera camera.cpp:1215 configuring streams: (0) {width}x{height}-YUV420/sYCC (1) {sensor}-SBGGR{mode.bits}/RAW")
    if receiver := {"pi4": "unicam", "pi5": "CFE"}.get(MODEL):
        log(f"RPI Selected sensor format: {sensor}-SBGGR{mode.bits}_1X{mode.bits}/RAW - Selected {receiver} format: {sensor}")
    stride, name = raw_stream(mode, packed=asked[-1] != "U")
    frame_bytes = stride * mode.height if IS_RAW else video_stride(width, mode) * height * 3 // 2
    frame_time /= float(os.environ.get("CAMERA_SPEED", "1"))
    stream(frame_bytes, frame_time, unsettled, f"Raw stream: {sensor} stride {stride} format {name}")
    return end(os.environ.get("CAMERA_ENDING", "exit"))


if __name__ == "__main__":
    sys.exit(main())
