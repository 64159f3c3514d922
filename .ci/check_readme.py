#!/usr/bin/python3
"""Runs the commands of the README, or of the pages that are named, with the files of artifacts/release.

Every command of every `sh` block must succeed. They run in order, in one folder that holds the release and links to the checkout.
Each `python` block runs there too, with the wheel. .ci/check-packages runs the `csharp` block.

- A file called night.EXT or noisy.EXT is made for the commands, in the format that its extension names.
- A command that runs until it is stopped says "Ctrl-C" in its comment, or in the one above it.
- The programs in stand-ins/ take the place of the camera, the screen, the board and whatever would change this machine.
- A Y4M file takes the place of /dev/video0. The virtual rig tests V4L2 itself.
"""

import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
RELEASE = CHECKOUT / "artifacts/release"
SECONDS_BEFORE_CTRL_C, LONGEST_SECONDS = 5, 300


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)


def commands(block):
    """Each command with the comments above it. A line goes on after a backslash, a pipe or &&."""
    return re.findall(r"(?:^#.*\n)*^(?=[^#\s])(?:.*(?:\\|\||&&)\n)*.*\n", block, re.MULTILINE)


def write_dng(name, width, height, pgm):
    """The least that makes an 8-bit PGM's samples an RGGB DNG. The program only rewrites DNGs, and makes none."""
    byte, short, long, size = 1, 3, 4, width * height
    fields = [(254, long, [0]), (256, long, [width]), (257, long, [height]), (258, short, [8]), (259, short, [1]),
              (262, short, [32803]), (273, long, [8]), (277, short, [1]), (278, long, [height]), (279, long, [size]),
              (33421, short, [2, 2]), (33422, byte, [0, 1, 1, 2]), (50706, byte, [1, 4, 0, 0])]
    codes = {byte: "B", short: "H", long: "I"}
    directory = b"".join(
        struct.pack("<HHI4s", tag, kind, len(values), struct.pack(f"<{len(values)}{codes[kind]}", *values))
        for tag, kind, values in fields)
    header = b"II*\0" + struct.pack("<I", 8 + size)
    Path(name).write_bytes(header + pgm[-size:] + struct.pack("<H", len(fields)) + directory + bytes(4))


def make_input(name):
    """A small noisy photograph, or a second of video of it."""
    extension = Path(name).suffix
    if extension == ".dng":
        make_input("mosaic.pgm")
        write_dng(name, 640, 480, Path("mosaic.pgm").read_bytes())
    elif extension in (".fits", ".ser"):
        make_input("mosaic.pgm")
        subprocess.run(["edgedenoise", "denoise", "mosaic.pgm", name, "--bayer", "RGGB", "-f", "copy"], check=True)
    elif not Path(name).exists():
        frames = ["-frames:v", "25", "-pix_fmt", "yuv420p"] if extension in (".y4m", ".mp4", ".mkv") else ["-frames:v", "1"]
        subprocess.run(["ffmpeg", "-v", "error", "-loop", "1", "-i", CHECKOUT / "tests/data/public/coffee-colour.png",
                        "-vf", "scale=640:480,noise=alls=25:allf=t", *frames, name], check=True)


def prepare(folder):
    os.chdir(folder)
    for path in [*RELEASE.iterdir(), *(CHECKOUT / name for name in ("tests", "examples", "docs", "hw"))]:
        Path(path.name).symlink_to(path)
    Path("artifacts").mkdir()
    Path("artifacts/release").symlink_to(RELEASE)
    for script in ("deploy-pi.sh", "tools/release", ".ci/install", ".ci/run"):
        Path(script).parent.mkdir(exist_ok=True)
        Path(script).symlink_to(CHECKOUT / ".ci/stand-ins/system")
    subprocess.run(["dpkg-deb", "--extract", *RELEASE.glob("*_amd64.deb"), "installed"], check=True)
    subprocess.run([sys.executable, "-m", "zipfile", "--extract", *RELEASE.glob("*_x86_64.whl"), "wheel"], check=True)
    os.environ.update(
        CHECKOUT=str(CHECKOUT),
        INSTALLED=f"{folder}/installed",
        CAMERA_FOLDER=folder,
        REAL_PATH=os.environ["PATH"],
        PATH=f"{CHECKOUT}/.ci/stand-ins:{folder}/installed/usr/bin:/usr/bin:{os.environ['PATH']}",
        PYTHONPATH=f"{folder}/wheel:{CHECKOUT}/tests/Python/stand_ins",
        PYTHONDONTWRITEBYTECODE="1")
    make_input("usb-camera.y4m")


def succeeds(arguments, is_endless):
    with subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            return process.wait(SECONDS_BEFORE_CTRL_C if is_endless else LONGEST_SECONDS) == 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGINT if is_endless else signal.SIGKILL)
        try:
            process.wait(LONGEST_SECONDS)
            return is_endless
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return False


def check(page):
    """Yields whether each command succeeded."""
    for name in set(re.findall(r"(?<![\w/-])(?:night|noisy)\.(?:png|jpg|tiff?|p[gp]m|dng|fits|ser|y4m|mp4|mkv)\b", page)):
        make_input(name)
    for language, block in blocks(page):
        for text in commands(block) if language == "sh" else [block]:
            print(text, end="", flush=True)
            runner = ["bash", "-e", "-o", "pipefail"] if language == "sh" else [sys.executable]
            passed = succeeds([*runner, "-c", text.replace("/dev/video0", "usb-camera.y4m")], "Ctrl-C" in text)
            print("ok" if passed else "FAILED", end="\n\n", flush=True)
            yield passed


def main(paths):
    pages = [Path(path).read_text() for path in paths or [CHECKOUT / "README.md"]]
    with tempfile.TemporaryDirectory() as folder:
        prepare(folder)
        results = [passed for page in pages for passed in check(page)]
    print(f"{sum(results)} of {len(results)} commands succeeded.")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
