"""The package's own exceptions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import networkx as nx

if TYPE_CHECKING:
    from nx_almosttree._core.drawing import BookDrawing


class TimeLimitExceeded(nx.NetworkXException):
    """The lower bound had not met the best drawing when the time was up.

    Or the weights are too fine for any time to be enough. The message says which.

    Attributes
    ----------
    drawing : BookDrawing
        The best drawing found. Its ``lower_bound`` is proved.

    Examples
    --------
    >>> try:
    ...     nxa.one_page_crossing_number(nx.petersen_graph(), time_limit=0)
    ... except nxa.TimeLimitExceeded as error:
    ...     print(error.drawing.is_optimal)
    False
    """

    __module__ = "nx_almosttree"

    def __init__(self, message: str, drawing: BookDrawing) -> None:
        super().__init__(message)
        self.drawing = drawing

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self.args, self.drawing), self.__dict__


class KernelTooLarge(nx.NetworkXException, ValueError):
    """Even reduced, the graph is too large for the chosen solver. ``solver="auto"`` takes any."""

    __module__ = "nx_almosttree"
