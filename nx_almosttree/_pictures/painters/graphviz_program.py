"""From DOT to a picture file, through whichever Graphviz is at hand."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import warnings

from nx_almosttree._graphviz_programs import pygraphviz_folder

# The wheel has the library but no `dot`. In a child process, Ctrl-C works and a crash is survived.
_DOT_FROM_THE_WHEEL = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
format = sys.argv[1].removeprefix("-T")
sys.stdout.buffer.write(graph.draw(format=format, prog="nop2", args=" ".join(sys.argv[2:])))
"""
# The layout is already done, and the wheel's Fontconfig is older than the system's settings.
_NOISE = re.compile("layout may take a long time|^Fontconfig warning")


def renderers() -> list[list[str]]:
    """Return the commands that act as ``dot``."""
    found = []
    if dot := shutil.which("dot"):
        found.append([dot])
    if pygraphviz_folder():
        # -P: a pygraphviz.py in the working folder is not to be run.
        found.append([sys.executable, "-P", "-c", _DOT_FROM_THE_WHEEL])
    return found


def render(source: str, format: str) -> bytes:
    dot = source.encode()
    messages: list[str] = []
    for renderer in renderers():
        try:
            done = subprocess.run(
                [*renderer, f"-T{format}"], input=dot, capture_output=True, check=False
            )
        except OSError as error:
            messages = [f"{renderer[0]}: {error.strerror}"]
            continue
        messages = done.stderr.decode(errors="replace").strip().splitlines()
        if done.returncode == 0 and done.stdout:
            remarks = [line for line in messages if not _NOISE.search(line)]
            for remark in list(dict.fromkeys(remarks))[:3]:
                warnings.warn(f"Graphviz: {remark[:200]}", stacklevel=6)
            return done.stdout
        messages = messages or [f"exit status {done.returncode}"]
        # A Graphviz built without PNG or PDF can be stood in for. Other failures would recur.
        if "not recognized" not in messages[0]:
            break
    raise RuntimeError(f"Graphviz could not make the picture: {messages[-1][:200]}")
