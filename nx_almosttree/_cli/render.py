"""From DOT to the picture file, through whichever Graphviz is at hand."""

import os
import re
import shutil
import subprocess
import sys

from nx_almosttree._files import write_whole
from nx_almosttree._readers.graphviz_programs import HOW_TO_GET_GRAPHVIZ, pygraphviz_folder

from .terminal import Failure, complain

_FORMATS = {".gv": "dot", ".dot": "dot", ".svg": "svg", ".png": "png", ".pdf": "pdf"}
STANDARD_OUTPUT = ("-", "/dev/stdout")
# In inches. Unchecked, a bitmap of a few thousand nodes takes gigabytes, and a PDF page may not
# be wider than 200.
_LARGEST = {"png": "-Gsize=80,80", "pdf": "-Gsize=190,190"}
# The wheel has the library but no `dot`. In a child process, Ctrl-C works and a crash is survived.
_DOT_FROM_THE_WHEEL = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
format = sys.argv[1].removeprefix("-T")
sys.stdout.buffer.write(graph.draw(format=format, prog="nop2", args=" ".join(sys.argv[2:])))
"""
# The layout is already done, and the wheel's Fontconfig is older than the system's settings.
_NOISE = re.compile("layout may take a long time|^Fontconfig warning")


def picture_format(output: str) -> str | None:
    if output in STANDARD_OUTPUT:
        return "dot"
    return _FORMATS.get(os.path.splitext(output)[1].lower())


def check_can_write(output: str) -> None:
    """Fail now rather than after a long search."""
    if output in STANDARD_OUTPUT:
        return
    folder = os.path.dirname(os.path.realpath(output))
    if not os.path.isdir(folder):
        raise Failure(f"cannot write {output}: there is no folder {folder}")
    if os.path.isdir(output):
        raise Failure(f"cannot write {output}: it is a folder")
    if not os.access(output if os.path.exists(output) else folder, os.W_OK):
        raise Failure(f"cannot write {output}: permission denied")
    if picture_format(output) != "dot" and not _renderers():
        raise Failure(
            f"writing {output} needs Graphviz; {HOW_TO_GET_GRAPHVIZ}. A .gv file needs nothing more"
        )


def write_picture(dot: str, output: str) -> None:
    data = dot.encode(errors="replace")
    if output in STANDARD_OUTPUT:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return
    format = picture_format(output)
    if format != "dot":
        data = _render(data, str(format), output)
    try:
        write_whole(output, data)
    except OSError as error:
        raise Failure(f"cannot write {output}: {error.strerror}") from None


def _renderers() -> list[list[str]]:
    renderers = []
    if dot := shutil.which("dot"):
        renderers.append([dot])
    if pygraphviz_folder():
        # -P: a pygraphviz.py in the working folder is not to be run.
        renderers.append([sys.executable, "-P", "-c", _DOT_FROM_THE_WHEEL])
    return renderers


def _render(dot: bytes, format: str, output: str) -> bytes:
    flags = [f"-T{format}", *([_LARGEST[format]] if format in _LARGEST else [])]
    messages: list[str] = []
    for renderer in _renderers():
        try:
            done = subprocess.run([*renderer, *flags], input=dot, capture_output=True, check=False)
        except OSError as error:
            messages = [f"{renderer[0]}: {error.strerror}"]
            continue
        messages = done.stderr.decode(errors="replace").strip().splitlines()
        if done.returncode == 0 and done.stdout:
            warnings = [line for line in messages if not _NOISE.search(line)]
            for warning in list(dict.fromkeys(warnings))[:3]:
                complain(f"Graphviz: {warning[:200]}")
            return done.stdout
        messages = messages or [f"exit status {done.returncode}"]
        # A Graphviz built without PNG or PDF can be stood in for. Other failures would recur.
        if "not recognized" not in messages[0]:
            break
    raise Failure(f"Graphviz could not make {output}: {messages[-1][:200]}")
