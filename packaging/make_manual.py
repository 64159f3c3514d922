"""Writes the manual page from the program's own help, so that the two cannot differ: make_manual.py PROGRAM VERSION"""

import os
import re
import subprocess
import sys
import time

CLOSING = r"""
.SH FILES
.TP
.I /etc/edgedenoise/rig.json
The settings of the service, which is off until \fBsystemctl enable \-\-now edgedenoise\fR.
.TP
.I /var/lib/edgedenoise
What the service records.
.TP
.I /usr/share/doc/edgedenoise
The full manual, and examples in Python and C.
.SH SEE ALSO
.BR ffmpeg (1)
"""


def escape(text):
    """Text that roff prints as it is."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return r"\&" + "".join(c if c.isascii() else rf"\[u{ord(c):04X}]" for c in text)


def output_of(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def help_sections(*command):
    """The indented lines under each heading of a command's help."""
    parts = re.split(r"^(\w+):\n", output_of(*command, "--help"), flags=re.MULTILINE)
    return {heading: [line.strip() for line in body.splitlines() if line.strip()]
            for heading, body in zip(parts[1::2], parts[2::2])}


def entry(line):
    term, _, meaning = line.strip().partition("  ")
    return f".TP\n\\fB{escape(term)}\\fR\n{escape(meaning.strip())}"


def page(program, version):
    overview = help_sections(program)
    date = time.strftime("%Y-%m-%d", time.gmtime(int(os.environ.get("SOURCE_DATE_EPOCH", time.time()))))
    yield f'.TH EDGEDENOISE 1 {date} "EdgeDenoise {version}" "User Commands"\n.ad l\n.nh'
    yield ".SH NAME\nedgedenoise \\- remove noise from cameras, video and stills"
    yield ".SH SYNOPSIS\n.B edgedenoise\n.I command\n.RI [ options ]"
    yield ".SH DESCRIPTION"
    yield from map(escape, overview["Description"])
    yield ".SH OPTIONS"
    yield from map(entry, overview["Options"])
    yield ".SH COMMANDS"
    for line in overview["Commands"]:
        command = help_sections(program, line.split()[0])
        yield f".SS {escape(command['Usage'][0])}"
        yield from map(escape, command["Description"])
        yield from (entry(line) for line in command.get("Arguments", []) + command["Options"] if "--help" not in line)
    yield ".SH FILTERS"
    for line in filter(None, output_of(program, "filters").splitlines()):
        if line.startswith(" "):
            yield f".RS\n{entry(line)}\n.RE"
        else:
            yield entry(line) if "  " in line else f".PP\n{escape(line)}"
    yield CLOSING.strip()


if __name__ == "__main__":
    print(*page(*sys.argv[1:]), sep="\n")
