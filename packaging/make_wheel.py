"""Packs the Python package and the C library as a wheel: make_wheel.py LIBRARY VERSION MACHINE OUTPUT_FOLDER"""

import base64
import hashlib
import os
import stat
import sys
import time
import zipfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
PACKAGE = REPOSITORY / "src/Denoise.Native/python/edgedenoise"

METADATA = """\
Metadata-Version: 2.1
Name: edgedenoise
Version: {version}
Summary: Fast, small denoising for camera frames and stills
Author: The EdgeDenoise authors
License: MIT
Classifier: Operating System :: POSIX :: Linux
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Description-Content-Type: text/markdown

"""


def record_line(name, content):
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def main(library, version, machine, folder):
    tag, info = f"py3-none-manylinux_2_34_{machine}", f"edgedenoise-{version}.dist-info"
    files = {f"edgedenoise/{path.name}": path.read_bytes() for path in [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]}
    files["edgedenoise/libedgedenoise.so"] = Path(library).read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode() + (REPOSITORY / "docs/python.md").read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: make_wheel.py\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    for name in ("LICENSE", "THIRD-PARTY-NOTICES.md"):
        files[f"{info}/{name}"] = (REPOSITORY / name).read_bytes()
    files[f"{info}/RECORD"] = ("".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    stamp = time.gmtime(int(os.environ.get("SOURCE_DATE_EPOCH", time.time())))[:6]
    with zipfile.ZipFile(Path(folder, f"edgedenoise-{version}-{tag}.whl"), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, stamp)
            entry.external_attr = (stat.S_IFREG | 0o644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main(*sys.argv[1:])
