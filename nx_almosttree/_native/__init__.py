"""The hot loops: Python source that Cython compiles at installation.

Nothing here checks an index. The callers in ``_core`` and ``_solvers`` validate what they pass.
"""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path


def _compiled_folder() -> str:
    """Find the compiled form of these very sources.

    After ``pip install .``, Python started in the checkout finds the checkout first, where nothing
    is compiled. The installed copy then serves, if it was built from the same text.
    """
    here = Path(__file__).parent
    sources = [path for path in here.glob("*.py") if path.stem != "__init__"]

    def is_compiled(folder: Path) -> bool:
        return all(
            any((folder / (source.stem + suffix)).exists() for suffix in EXTENSION_SUFFIXES)
            for source in sources
        )

    if is_compiled(here):
        return str(here)
    for entry in sys.path:
        folder = Path(entry, *__name__.split("."))
        if is_compiled(folder) and all(
            (folder / source.name).read_bytes() == source.read_bytes() for source in sources
        ):
            return str(folder)
    raise ImportError(
        f"nx_almosttree is not compiled in {here.parent}. "
        "Run `pip install -e .` in the checkout, or start Python outside it."
    )


__path__ = [_compiled_folder()]
