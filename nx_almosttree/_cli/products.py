"""The files that the command writes. Each is checked first, so that no long search is wasted."""

from __future__ import annotations

import contextlib
import gzip
import json
import sys
import warnings
from collections.abc import Iterator

import nx_almosttree as nxa
from nx_almosttree._files import check_writable, write_whole

from .request import Request
from .task import Answer
from .terminal import STANDARD_OUTPUT, Failure, complain

_MOST_WARNINGS = 3


def check_targets(request: Request) -> None:
    if request.certificate:
        with _writing(request.certificate):
            check_writable(request.certificate)
    if request.output and request.output not in STANDARD_OUTPUT:
        from nx_almosttree._pictures.picture_files import check_target

        with _writing(request.output):
            check_target(request.output)


def write_products(answer: Answer) -> Iterator[str]:
    """Write the files that are asked for, and yield a line for each."""
    G, request = answer.task.graph, answer.task.request
    if path := request.certificate:
        if answer.drawing.certificate is None:
            complain(f"{path} is not written: the proof was interrupted")
        else:
            data = json.dumps(answer.drawing.certificate, separators=(",", ":")).encode() + b"\n"
            is_zipped = path.lower().endswith(".gz")
            with _writing(path):
                write_whole(path, gzip.compress(data, mtime=0) if is_zipped else data)
            yield f"  Wrote {path}; check it with almosttree verify"
    if request.output and request.picture:
        _note_unweighted_chords(answer)
        with _writing(request.output):
            if request.output in STANDARD_OUTPUT:
                from nx_almosttree._pictures.rendering import to_graphviz

                dot = to_graphviz(G, answer.drawing, **vars(request.picture)).source
                sys.stdout.buffer.write(dot.encode(errors="replace"))
                sys.stdout.buffer.flush()
                return
            nxa.write_picture(G, request.output, answer.drawing, **vars(request.picture))
        yield f"  Wrote {request.output}"


def _note_unweighted_chords(answer: Answer) -> None:
    """Whoever draws flows as chords most likely wants them weighed."""
    from nx_almosttree._core.drawing import weights_of
    from nx_almosttree._registry import edge_attributes

    picture = answer.task.request.picture
    if not picture or picture.style != "chord" or weights_of(answer.drawing) is not None:
        return
    if picture.width_by:
        complain(f"note: the order ignores the widths; --weight {picture.width_by} heeds them")
    elif "weight" in edge_attributes(answer.task.graph):
        complain("note: all ribbons are equally wide; --weight weight makes them show the weights")


@contextlib.contextmanager
def _writing(path: str) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            raise Failure(f"cannot write {path}: {error.strerror or error}") from None
        except ImportError as error:
            raise Failure(str(error)) from None
        except (ValueError, RuntimeError) as error:
            raise Failure(f"cannot write {path}: {error}") from None
        except MemoryError:
            raise Failure(f"cannot write {path}: there is not enough memory") from None
    for message in list(dict.fromkeys(str(warning.message) for warning in caught))[:_MOST_WARNINGS]:
        complain(f"note: {path}: {message}")
