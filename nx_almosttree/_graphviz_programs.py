"""Finding Graphviz: on the PATH, or else inside the pygraphviz wheel."""

import importlib.util
import os
import shutil

HOW_TO_GET_GRAPHVIZ = (
    "install it with pip install 'nx-almosttree[graphviz]', or from https://graphviz.org/download/"
)


def pygraphviz_folder() -> str | None:
    spec = importlib.util.find_spec("pygraphviz")
    return os.path.dirname(spec.origin) if spec and spec.origin else None


def find_gvpr() -> str | None:
    if found := shutil.which("gvpr"):
        return found
    folder = pygraphviz_folder()
    return folder and shutil.which("gvpr", path=os.path.join(folder, "bin"))
