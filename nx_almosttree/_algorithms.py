"""The signatures and docs of the four numbers and the drawings. `_calls` does the work."""
# mypy: disable-error-code="empty-body"

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from nx_almosttree._backend import Function, dispatchable
from nx_almosttree._calls import exact_number, graph_source, solve
from nx_almosttree._keywords import implemented_by

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from nx_almosttree._core.drawing import BookDrawing
    from nx_almosttree._core.groups import Groups
    from nx_almosttree._core.options import Progress
    from nx_almosttree._core.problem import Minimize

_GRAPH = """G : graph
        Any networkx graph or view, or an ``igraph.Graph``. Every edge that it lists counts,
        parallel ones too. Direction is ignored, and a loop never crosses."""

_WEIGHT = """weight : str, optional
        An edge attribute. A crossing then costs the product of its edges' weights, and a crossed
        edge its weight. A weight counts by its magnitude, and an edge with none weighs 1."""

_CONSTRAINTS = """groups : str, list of str, mapping or collections of nodes, optional
        Keep each group together, as one run of the order. Give a node attribute, nested
        attributes from the outermost in, a mapping from node to label, or collections that are
        disjoint or nested. A node with no label, None or NaN is free to go between groups.
    order : sequence of nodes, optional
        Some or all nodes, which must then come in this order."""

_OPTIONS = """solver : str, default "auto"
        One of `available_solvers`. ``"quick"`` only searches, for a fixed amount of work.
    seed : int, default 0
        A proved drawing is the same for the same graph and seed, on any number of workers.
    progress : callable or True, optional
        Called as ``progress(lower, upper)`` in the calling thread when a bound moves. True shows a
        progress bar.
    workers : int, optional
        How many threads to use. By default, one for each core.
    executor : concurrent.futures.Executor, optional
        Where to run the work instead, such as Dask's ``client.get_executor(pure=False)``."""

_REFERENCES = """References
    ----------
    .. [1] M. J. Bannister, D. Eppstein and J. A. Simons, "Fixed parameter tractability of
       crossing minimization of almost-trees", Graph Drawing 2013."""

_NUMBER_SECTIONS = f"""Parameters
    ----------
    {_GRAPH}
    {_WEIGHT}
    {_CONSTRAINTS}
    time_limit : float or None, default 60.0
        Seconds for the whole call. None waits for the proof.
    {_OPTIONS}

    Returns
    -------
    int or float
        The exact value, proved, among the drawings that obey `groups` and `order`. It is a float
        only if some weight is no whole number.

    Raises
    ------
    TimeLimitExceeded
        If there is no proof in time, or the weights have too many digits for one. It holds the
        best drawing and the lower bound.

    See Also
    --------
    book_drawing : A drawing that attains the value.

    {_REFERENCES}"""


def _documented(function: Function) -> Function:
    """Fill in the docstring sections that the functions share."""
    function.__doc__ = function.__doc__ and function.__doc__.format(
        graph=_GRAPH,
        weight=_WEIGHT,
        constraints=_CONSTRAINTS,
        options=_OPTIONS,
        references=_REFERENCES,
        number_sections=_NUMBER_SECTIONS,
    )
    return function


@dispatchable
@implemented_by(exact_number, pages=1, minimize="crossings")
@_documented
def one_page_crossing_number(
    G: Any,
    *,
    weight: str | None = None,
    groups: Groups = None,
    order: Iterable[Hashable] | None = None,
    time_limit: float | None = 60.0,
    solver: str = "auto",
    seed: int = 0,
    progress: Progress = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> float:
    """Return the fewest crossings of any drawing of `G` on a circle, with straight chords.

    This is also called the circular, convex or outerplanar crossing number [1]_.

    {number_sections}

    Examples
    --------
    >>> nxa.one_page_crossing_number(nx.petersen_graph())
    9
    """


@dispatchable
@implemented_by(exact_number, pages=2, minimize="crossings")
@_documented
def two_page_crossing_number(
    G: Any,
    *,
    weight: str | None = None,
    groups: Groups = None,
    order: Iterable[Hashable] | None = None,
    time_limit: float | None = 60.0,
    solver: str = "auto",
    seed: int = 0,
    progress: Progress = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> float:
    """Return the fewest crossings of any drawing of `G` on two pages.

    The nodes lie on a line, and each edge is an arc above it or below it [1]_.

    {number_sections}

    Examples
    --------
    >>> nxa.two_page_crossing_number(nx.complete_graph(6))
    3
    """


@dispatchable
@implemented_by(exact_number, pages=1, minimize="crossed_edges")
@_documented
def one_page_crossed_edge_number(
    G: Any,
    *,
    weight: str | None = None,
    groups: Groups = None,
    order: Iterable[Hashable] | None = None,
    time_limit: float | None = 60.0,
    solver: str = "auto",
    seed: int = 0,
    progress: Progress = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> float:
    """Return the fewest edges that are crossed in any drawing of `G` on a circle.

    An edge counts once, however often it is crossed [1]_.

    {number_sections}

    Examples
    --------
    >>> nxa.one_page_crossed_edge_number(nx.complete_graph(5))
    5
    """


@dispatchable
@implemented_by(exact_number, pages=2, minimize="crossed_edges")
@_documented
def two_page_crossed_edge_number(
    G: Any,
    *,
    weight: str | None = None,
    groups: Groups = None,
    order: Iterable[Hashable] | None = None,
    time_limit: float | None = 60.0,
    solver: str = "auto",
    seed: int = 0,
    progress: Progress = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> float:
    """Return the fewest edges that are crossed in any drawing of `G` on two pages.

    An edge counts once, however often it is crossed [1]_.

    {number_sections}

    Examples
    --------
    >>> nxa.two_page_crossed_edge_number(nx.complete_bipartite_graph(3, 3))
    2
    """


@dispatchable
@implemented_by(solve)
@_documented
def book_drawing(
    G: Any,
    pages: int = 1,
    *,
    minimize: Minimize = "crossings",
    weight: str | None = None,
    groups: Groups = None,
    order: Iterable[Hashable] | None = None,
    gap: float = 0,
    certify: bool = False,
    time_limit: float | None = 10.0,
    solver: str = "auto",
    seed: int = 0,
    progress: Progress = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> BookDrawing:
    """Return the best drawing of `G` that can be found in time, with a proved lower bound.

    It is the graph's own node order, if that is allowed and no worse. For an almost-tree [1]_ it
    is usually proved optimal at once.

    Parameters
    ----------
    {graph}
    pages : 1 or 2, default 1
        One page is a circle with chords. Two pages are a line with arcs above and below.
    minimize : "crossings" or "crossed_edges", default "crossings"
        Among drawings with the fewest crossed edges, one with few crossings is preferred.
    {weight}
    {constraints}
    gap : float, default 0
        Stop once the drawing's own ``gap`` is at most this. With 0.05, it is proved that no
        drawing costs less than 95% of it.
    certify : bool, default False
        Also write the drawing's ``certificate``: a proof, as plain data for ``json.dump``, that
        ``nx_almosttree.checker`` checks without the solver. Its own ``"lower_bound"`` is what it
        proves, which may be less than the drawing's. A quarter of the time is kept for it.
    time_limit : float or None, default 10.0
        Seconds for the whole call. None waits for the proof.
    {options}

    Returns
    -------
    BookDrawing
        Its ``is_optimal`` says whether it is proved to be the best.

    Notes
    -----
    After Ctrl-C, the `KeyboardInterrupt` has the best drawing so far as its ``drawing``.

    {references}

    Examples
    --------
    >>> drawing = nxa.book_drawing(nx.petersen_graph(), pages=2)
    >>> drawing.crossings, drawing.is_optimal
    (2, True)
    >>> sorted(set(drawing.page_of.values()))
    [0, 1]
    """


def drawing_from_order(
    G: Any,
    order: Iterable[Hashable],
    page_of: Mapping[Any, int] | None = None,
    *,
    weight: str | None = None,
) -> BookDrawing:
    """Count the crossings of a layout that you already have.

    Parameters
    ----------
    G : graph
    order : iterable
        Every node once, round the circle.
    page_of : mapping, optional
        The page, 0 or 1, of every edge, keyed as ``G.edges`` yields them. By default, all 0.
    weight : str, optional
        An edge attribute, as for `book_drawing`. The ``cost`` is that of the crossings.

    Returns
    -------
    BookDrawing
        On two pages if an edge is on page 1. Nothing is proved, so its lower bound is 0.

    Examples
    --------
    >>> G = nx.petersen_graph()
    >>> nxa.drawing_from_order(G, range(10)).crossings
    25
    """
    return stored_drawing(G, order, page_of, weight=weight)


def stored_drawing(
    G: Any,
    order: Iterable[Hashable],
    page_of: Mapping[Any, int] | None,
    *,
    pages: int | None = None,
    minimize: Minimize = "crossings",
    groups: Groups = None,
    weight: str | None = None,
) -> BookDrawing:
    """`drawing_from_order`, for a layout that remembers what it was made for. Proves nothing."""
    from nx_almosttree._core.pipeline import given_drawing

    return given_drawing(graph_source(G), order, page_of, pages, minimize, groups, weight)


def available_solvers() -> list[str]:
    """List the names that ``solver=`` accepts: ours, then those of installed plugins.

    Examples
    --------
    >>> nxa.available_solvers()[:3]
    ['auto', 'exhaustive', 'triangle']
    """
    from nx_almosttree._registry import solvers

    return list(solvers())
