"""The one error that the readers raise."""

import re

import networkx as nx


class BadFile(nx.NetworkXError, ValueError):
    """A file that cannot be read, or not in just one way.

    `fix` names the command's options, and `str()` respells them as the arguments of `read_graph`.
    So it never quotes the file.
    """

    def __init__(self, cause: str, line: int | None = None, fix: str = "") -> None:
        super().__init__(cause, line, fix)
        self.cause, self.line, self.fix = cause, line, fix
        self.file = ""

    def __str__(self) -> str:
        return self._join(as_arguments(self.fix))

    def for_command(self) -> str:
        return self._join(self.fix)

    def _join(self, fix: str) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return f"{place}: {self.cause}" + (f"; {fix}" if fix else "")


def as_arguments(fix: str) -> str:
    fix = fix.replace("--no-header", "header=False").replace("--header", "header=True")
    fix = re.sub(r"--format ([a-z0-9]+)", r"format='\1'", fix)
    fix = re.sub(r"--(source|target) (\d+)", r"\1=\2", fix)
    fix = re.sub(r"--(simple|directed)", r"\1=True", fix)
    return re.sub(r"--(\w+)", r"\1=...", fix)
