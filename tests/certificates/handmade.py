"""Certificates written without the solver: sound ones, and forgeries with the words that refuse."""

from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
from oracle import optimum, weighted_optimum


def complete(nodes):
    return [list(pair) for pair in combinations(nodes, 2)]


def biclique(these, those):
    return [list(pair) for pair in product(these, those)]


def copy_of(routes, nodes=None):
    return {
        "nodes": nodes or sorted({route[end] for route in routes for end in (0, -1)}),
        "routes": routes,
    }


def packing(*rows, scale=1):
    return {"scale": scale, "rows": list(rows)}


def row(paths, weight=1, **more):
    return {"weight": weight, "paths": paths, **more}


def part(routes, proof=None, **more):
    """By default, the routes are the paths of the one row."""
    return {"copies": [copy_of(routes)], "proof": proof or packing(row(routes)), **more}


def certificate(edges, claim, *parts, pages=1, **more):
    nodes = list(range(1 + max(map(max, edges))))
    return {
        "format": 1,
        "nodes": nodes,
        "edges": edges,
        "pages": pages,
        "lower_bound": claim,
        "parts": list(parts),
        **more,
    }


def plain(edges, claim=1, proof=None, **more):
    return certificate(edges, claim, part(edges, proof), **more)


def weighted(edges, weights, claim, widths, proof, **more):
    """Each edge is a route of its own."""
    parts = [{"copies": [copy_of(edges) | {"widths": widths}], "proof": proof}]
    return certificate(edges, claim, *parts, format=2, weights=weights, **more)


def true_weights(data):
    weights = data.get("weights", [1] * len(data["edges"]))
    return [Fraction(weight, data.get("denominator", 1)) for weight in weights]


def true_optimum(data):
    G = nx.empty_graph(len(data["nodes"]), nx.MultiGraph)
    G.add_weighted_edges_from(
        (*edge, weight) for edge, weight in zip(data["edges"], true_weights(data), strict=True)
    )
    brute_force = optimum if data["format"] == 1 else weighted_optimum
    objective = data["pages"], data.get("minimize", "crossings")
    return brute_force(G, *objective, data.get("groups", ()), data.get("sequence", ()))


K4, K5, K6 = (complete(range(n)) for n in (4, 5, 6))
K23, K33 = biclique((0, 1), (2, 3, 4)), biclique((0, 1, 2), (3, 4, 5))
DIAMOND = [edge for edge in K4 if edge != [1, 3]]
PRISM = [*complete((0, 1, 2)), *complete((3, 4, 5)), [0, 3], [1, 4], [2, 5]]
PENTAGRAM = [[0, 2], [1, 3], [2, 4], [0, 3], [1, 4]]  # each alternates with the next
CROSS = [[0, 2], [1, 3]]
STAR = {"groups": [], "rings": []}
WHEEL = {"groups": [], "rings": [0]}
ODD_CYCLE = packing({"weight": 1, "cycle": PENTAGRAM})
# The square is the ring's, and the root is vertex 4.
ROUND_THE_CROSS = packing(row(K5, frame=0))
# K2,2 with its sides as groups: the root is 4, and the groups are 5 and 6.
SQUARE = biclique((0, 1), (2, 3))
ROUND_THE_SQUARE = packing(row([*SQUARE, [0, 5], [1, 5], [6, 2], [6, 3], [6, 4, 5]], frame=0))
SPLIT = {"pair": CROSS, "even": packing(row(K4)), "odd": packing()}
# With 4 and 5 as one point, which the root's view calls 7, this is K5.
SPLIT_K5 = [*K4, [0, 4], [1, 4], [2, 5], [3, 5]]
IN_A_VIEW = part([*K4, *biclique(range(4), [7])], packing(row(K5)))
SEEN_FROM_INSIDE = part([*K4, *biclique(range(4), [6])], packing(row(K5)), view=1)


def grouped_square(*more_copies, **frame):
    copies = [copy_of(SQUARE) | {"groups": [0, 1]}, *more_copies]
    frames = [{"groups": [0, 1], "rings": [], **frame}]
    return {"copies": copies, "proof": ROUND_THE_SQUARE, "frames": frames}


def two_squares(*groups):
    other = biclique((4, 5), (6, 7))
    both = grouped_square(copy_of(other) | {"groups": [2, 3]})
    return certificate(SQUARE + other, 2, both, groups=[[0, 1], [2, 3], *groups])


def twice(edges, shift, **more):
    other = [[u + shift, v + shift] for u, v in edges]
    return edges + other, {"copies": [copy_of(edges), copy_of(other)], **more}


def nested(depth):
    proof = packing(row(K4))
    for _ in range(depth):
        proof = SPLIT | {"even": proof}
    return proof


_TWO_K4, _BOTH = twice(K4, 3, proof=packing(row(K4)))
_TWO_CROSSES, _BOTH_CROSSES = twice(CROSS, 4)
_BENT_K4 = [*DIAMOND, [1, 4, 3]]
_HEAVY_K4 = K4 + K4
_NEXT_K4 = complete(range(2, 6))
_K4_BY_K4 = certificate(K4 + _NEXT_K4[1:], 2, part(K4), part(_NEXT_K4, packing(row(K4))))

# The lightest two edges of K4 with no common end are 0 2 and 1 3.
_UNEVEN = [5, 2, 5, 5, 3, 5]
_DRAWN = {"order": [0, 1, 2, 3], "page_of": [0] * 6}
_SIX = packing(row(K4, 6))
_IN_TENS = [50, 20, 59, 50, 30, 57]
_HEAVY_CROSS = {"copies": [copy_of(CROSS) | {"widths": [10**9, 7]}]}

# Each is tight: its claim is the optimum.
SOUND = {
    "K4": plain(K4, order=[0, 1, 2, 3], page_of=[0] * 6),
    "K2,3": plain(K23),
    "K2,5": plain(biclique((0, 1), range(2, 7)), 4),
    "K6 on a circle": plain(K6, 15),
    "K3,4 on a circle": plain(biclique((0, 1, 2), range(3, 7)), 8),
    "K4,4 on a circle": plain(biclique(range(4), range(4, 8)), 16),
    "K5": plain(K5, pages=2),
    "K3,3": plain(K33, pages=2, order=[0, 3, 1, 4, 2, 5], page_of=[0, 0, 0, 0, 0, 1, 1, 0, 0]),
    "K3,4": plain(biclique((0, 1, 2), range(3, 7)), 2, pages=2),
    "K6": plain(K6, 3, pages=2),
    "two copies": certificate(_TWO_K4, 2, _BOTH),
    "a shared edge": _K4_BY_K4,
    "two grouped copies": two_squares([4, 5], [6, 7]),
    "parallel edges": certificate(_HEAVY_K4, 4, part(_HEAVY_K4, packing(row(K4, 4)))),
    "a route": certificate([*DIAMOND, [1, 4], [4, 3]], 1, part(_BENT_K4, packing(row(K4)))),
    "fractions": plain(K4, 1, packing(row(K4, 1), row(K4, 1), scale=3)),
    "weights": weighted(K4, _UNEVEN, 6, _UNEVEN, _SIX, **_DRAWN),
    "tenths": weighted(K4, _UNEVEN, "3/50", _UNEVEN, _SIX, denominator=10, **_DRAWN),
    "a unit": weighted(K4, _IN_TENS, 600, _UNEVEN, _SIX, unit=10, **_DRAWN),
    "heavy edges in order": certificate(
        CROSS, 7 * 10**9, _HEAVY_CROSS, format=2, weights=[10**9, 7], sequence=[0, 1, 2, 3]
    ),
    "heavy crossed edges": weighted(
        K4, [9] * 6, 18, [1] * 6, packing(row(K4)), unit=9, minimize="crossed_edges", **_DRAWN
    ),
    "a split": plain(K4, 1, SPLIT),
    "groups": certificate(SQUARE, 1, grouped_square(), groups=[[0, 1], [2, 3]]),
    "a ring": certificate(
        CROSS, 1, part(CROSS, ROUND_THE_CROSS, frames=[WHEEL]), sequence=[0, 1, 2, 3]
    ),
    "a count": certificate(
        PENTAGRAM, 5, {"copies": [copy_of(PENTAGRAM)]}, sequence=[0, 1, 2, 3, 4]
    ),
    "an odd cycle": plain(PENTAGRAM, 1, ODD_CYCLE, pages=2, sequence=[0, 1, 2, 3, 4]),
    "a view": certificate(SPLIT_K5, 1, IN_A_VIEW, pages=2, groups=[[4, 5]], closed=[0]),
    "a group's view": certificate(
        SPLIT_K5, 1, SEEN_FROM_INSIDE, pages=2, groups=[[0, 1, 2, 3]], closed=[0]
    ),
    "crossed edges": plain(K4, 2, minimize="crossed_edges", order=[0, 1, 2, 3], page_of=[0] * 6),
}


class Forgery(NamedTuple):
    refusal: str
    data: object


def _changed(name, **changes):
    return SOUND[name] | changes


def _with_copy(**changes):
    return certificate(K4, 1, part(K4) | {"copies": [copy_of(K4) | changes]})


_PLANE_K5 = [edge for edge in K5 if edge not in CROSS]
_PENTAGRAM_WITH_A_BEND = [[0, 5, 2], *PENTAGRAM[1:]]
_TRIANGLE = complete(range(3))
_FIVE = [0, 1, 2, 3, 4]

# Each claims more than the optimum, and only one check stands in its way.
LIES = [
    Forgery("prove only 1", _changed("K4", lower_bound=2)),
    # Only one of the two cases has a crossing.
    Forgery("prove only 0", plain(CROSS, 1, SPLIT | {"even": packing()})),
    Forgery("more weight on links", plain(K4, 2, packing(row(K4, 2)))),
    Forgery("more weight on links", plain(K4, 2, packing(row(K4), row(K4)))),
    Forgery("not there, or too often", certificate(DIAMOND, 1, part(K4))),
    Forgery("share two edges", certificate(K4, 2, part(K4), part(K4))),
    Forgery("not there, or too often", certificate(K4, 4, SOUND["parallel edges"]["parts"][0])),
    Forgery(
        "through a vertex",
        certificate([*DIAMOND, [0, 1], [0, 3]], 1, part([*DIAMOND, [1, 0, 3]], packing(row(K4)))),
    ),
    Forgery(
        "two links meet",
        certificate(
            [*_PLANE_K5, *biclique(range(4), [5])],
            1,
            part([*_PLANE_K5, [0, 5, 2], [1, 5, 3]], packing(row(K5))),
            pages=2,
        ),
    ),
    Forgery(
        "copies differ",
        certificate([*K4, [3, 4]], 2, part(K4) | {"copies": [copy_of(K4), copy_of([[3, 4]])]}),
    ),
    Forgery(
        "one page only",
        certificate(K4, 1, part(K4, packing(row(K5, frame=0)), frames=[STAR]), pages=2),
    ),
    Forgery("needs a proof", _changed("a count", pages=2)),
    Forgery("two paths meet", plain(DIAMOND, 1, packing(row([*DIAMOND, [1, 0, 3]])))),
    Forgery("the same ends", plain(K4, 5, packing(row(K4 + K4, 5)))),
    Forgery("neither a link nor", plain(DIAMOND, 1, packing(row(K4)))),
    Forgery("no complete or", plain(PRISM, pages=2)),
    Forgery(
        "not a single edge",
        certificate(
            [[0, 5], [5, 2], *PENTAGRAM[1:]],
            1,
            part(_PENTAGRAM_WITH_A_BEND, ODD_CYCLE),
            pages=2,
            sequence=_FIVE,
        ),
    ),
    Forgery(
        "do not alternate",
        plain(
            _TRIANGLE, 1, packing({"weight": 1, "cycle": _TRIANGLE}), pages=2, sequence=[0, 1, 2]
        ),
    ),
    Forgery("copies differ", two_squares([4, 6], [5, 7])),
    # The ranks of one copy say nothing about the other.
    Forgery("prove only 0", certificate(_TWO_CROSSES, 2, _BOTH_CROSSES, sequence=[0, 1, 2, 3])),
    # A route that is wider than its edge, outright or by rounding up, or on an edge of weight 0.
    Forgery("or too often", weighted(K4, _UNEVEN, 9, [5, 3, 5, 5, 3, 5], packing(row(K4, 9)))),
    Forgery("or too often", weighted(K4, [50, 19, 50, 50, 30, 50], 600, _UNEVEN, _SIX, unit=10)),
    Forgery("or too often", weighted(K4, [1, 0, 1, 1, 1, 1], 1, [1] * 6, packing(row(K4)))),
    Forgery("more weight on links", weighted(K4, _UNEVEN, 7, _UNEVEN, packing(row(K4, 7)))),
    # The denominator counts twice in a crossing, and the unit only once in a crossed edge.
    Forgery("prove only 3/50", _changed("tenths", lower_bound="3/5")),
    Forgery("prove only 18", _changed("heavy crossed edges", lower_bound=162)),
]

MALFORMED = [
    *(Forgery("not a certificate of format 1", data) for data in (None, [], "{}", {}, 1)),
    *(Forgery("not a certificate of format 1", _changed("K4", format=v)) for v in (3, True, 1.0)),
    Forgery("with the keys", _changed("K4", crossings=7)),
    Forgery("with the keys", {"format": 1}),
    *(
        Forgery("lower_bound must be", _changed("K4", lower_bound=value))
        for value in (True, 1.0, "1", -1, None, 10**5000, float("nan"))
    ),
    *(Forgery("pages must be", _changed("K4", pages=value)) for value in (0, 3, True, 1.0)),
    Forgery("minimize has", _changed("K4", minimize=["crossings"])),
    Forgery("nodes must be a list", _changed("K4", nodes="abcd")),
    Forgery("text or an integer", _changed("K4", nodes=[0, 1, 2, [3]])),
    Forgery("the same name", _changed("K4", nodes=[0, 1, 2, 2])),
    Forgery("two ends", _changed("K4", edges=[*K4[1:], [0, 1, 2]])),
    *(
        Forgery("an edge must hold", _changed("K4", edges=[[0, end], *K4[1:]]))
        for end in (-3, 4, True, 1.0, [1])
    ),
    Forgery("order lacks", _changed("K4", order=[0, 1, 2])),
    Forgery("order holds a number twice", _changed("K4", order=[0, 1, 2, 2])),
    Forgery("page_of must be a list", _changed("K2,3", order=_FIVE)),
    Forgery("page_of must hold", _changed("K4", page_of=[0, 1, 0, 0, 0, 0])),
    Forgery("a page for each edge", _changed("K4", page_of=[0] * 5)),
    Forgery("breaks up a group", _changed("groups", order=[0, 2, 1, 3], page_of=[0] * 4)),
    Forgery("not as given", _changed("a ring", order=[0, 2, 1, 3], page_of=[0] * 2)),
    Forgery("a group holds a number twice", _changed("K4", groups=[[0, 2, 2]])),
    Forgery("sequence holds a number twice", _changed("a ring", sequence=[0, 1, 2, 3, 0])),
    Forgery(
        "neither inside nor outside", _changed("a view", groups=[[4, 5], [3, 4]], closed=[0, 1])
    ),
    Forgery("neither inside nor outside", _changed("groups", groups=[[0, 1], [1, 2]])),
    Forgery("only for crossings", _changed("a view", minimize="crossed_edges")),
    Forgery("count in two copies", _K4_BY_K4 | {"minimize": "crossed_edges"}),
    Forgery(
        "in a view has no groups",
        _changed("groups", closed=[0])
        | {"parts": [{"copies": [{"nodes": [2, 3], "routes": [], "groups": [1]}]}]},
    ),
    Forgery("view must be", certificate(K4, 1, part(K4, view=1))),
    Forgery("has no copy", certificate(K4, 1, part(K4) | {"copies": []})),
    Forgery("nodes holds a number twice", _with_copy(nodes=[0, 1, 2, 3, 3])),
    Forgery("nodes must hold", _with_copy(nodes=[0, 1, 2, -1])),
    Forgery("ends outside", _with_copy(nodes=[0, 1, 2])),
    Forgery("a route has no edge", _with_copy(routes=[*K4, [0]])),
    Forgery("a route holds a number twice", _with_copy(routes=[[0, 1, 2, 0]])),
    Forgery(
        "parent have rings",
        certificate(SQUARE, 1, grouped_square(rings=[0, 1]), groups=[[0, 1], [2, 3]]),
    ),
    Forgery("frame must be", plain(K4, 1, packing(row(K4, frame=0)))),
    *(
        Forgery(
            "frame must be",
            certificate(K4, 1, part(K4, packing(row(K5, frame=frame)), frames=[STAR])),
        )
        for frame in (-1, False)
    ),
    Forgery("neither a link nor", _changed("a ring", sequence=[0, 2, 1, 3])),
    Forgery("a path has no edge", plain(K4, 1, packing(row([*K4, [0]])))),
    Forgery("a path holds a number twice", plain(K4, 1, packing(row([[0, 2, 0, 1], *K4[1:]])))),
    Forgery("there is no path", plain(K4, 1, packing(row([])))),
    Forgery(
        "in the plane",
        certificate(
            [*K6[1:], [0, 6], [6, 1]], 3, part([[0, 6, 1], *K6[1:]], packing(row(K6))), pages=2
        ),
    ),
    Forgery("in the plane", plain(biclique(range(7), range(7, 14)), 81, pages=2)),
    Forgery("with no rank", _changed("an odd cycle", sequence=[0, 1, 2, 3])),
    *(
        Forgery("scale must be", plain(K4, 1, packing(row(K4), scale=scale)))
        for scale in (0, -1, 0.5, True)
    ),
    *(
        Forgery("weight must be", plain(K4, 1, packing(row(K4, weight))))
        for weight in (-1, True, 1.0, 2**64, float("inf"))
    ),
    Forgery("a row must be an object", plain(K4, 1, packing(row(K4, demand=5)))),
    Forgery("a split must be an object", plain(K4, 1, {"pair": CROSS, "odd": packing()})),
    Forgery("must be two links", plain(K4, 1, SPLIT | {"pair": K4})),
    Forgery("no such link", plain(DIAMOND, 0, SPLIT)),
    Forgery("nested too deeply", plain(K4, 1, nested(5000))),
    Forgery("row is too long", plain(K4, 1, packing(row([list(range(4000))])))),
    Forgery("too large to check", plain(K4, 1, packing(*[row([list(range(2900))])] * 50))),
    *(
        Forgery("a certificate must be an object", _changed("K4", **{key: value}))
        for key, value in (("weights", [1] * 6), ("denominator", 1), ("unit", 1))
    ),
    Forgery("a copy must be an object", _with_copy(widths=[1] * 6)),
    Forgery("lower_bound must be an integer", _changed("K4", lower_bound="1/2")),
    Forgery("weights must hold 6", _changed("weights", weights=[5] * 5)),
    *(
        Forgery("each of the weights must be", _changed("weights", weights=[weight] * 6))
        for weight in (-5, 5.0, "5", 10**1001)
    ),
    Forgery("widths must hold 6", weighted(K4, _UNEVEN, 0, [1] * 7, packing())),
    *(
        Forgery("each of the widths must be", weighted(K4, _UNEVEN, 0, [width] * 6, packing()))
        for width in (0, -1, True)
    ),
    Forgery("unit must be", _changed("weights", unit=0)),
    Forgery("denominator must be", _changed("weights", denominator=-1)),
    *(
        Forgery("is no fraction", _changed("tenths", lower_bound=text))
        for text in ("0.06", "3/0", "-3/50", "1e999999999")
    ),
]
