"""What a call of the command asks for, once its words are parsed and checked."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nx_almosttree._core.problem import Minimize
    from nx_almosttree._pictures.settings import PictureOptions
    from nx_almosttree._readers.options import ReadOptions


@dataclass(frozen=True)
class Request:
    """Each field but `reading` and `picture` is the flag of that name, and has its default here."""

    command: str
    files: list[str]
    reading: ReadOptions
    nodes: str | None = None
    json: bool = False

    # None means one page and crossings, unless a stored drawing says otherwise.
    pages: int | None = None
    minimize: Minimize | None = None
    weight: str | None = None
    gap: float = 0
    time_limit: float | None = 10.0
    solver: str = "auto"
    seed: int = 0
    workers: int | None = None
    scheduler: str | None = None
    certificate: str | None = None

    group_by: list[str] | None = None
    tree: list[str] | None = None
    sort_by: list[str] | None = None
    order: str | None = None

    output: str | None = None
    picture: PictureOptions | None = None

    @property
    def states_a_problem(self) -> bool:
        """Whether any flag says which drawings count, or what they cost."""
        flags = self.weight, self.group_by, self.tree, self.sort_by, self.order
        return any(flag is not None for flag in flags)
