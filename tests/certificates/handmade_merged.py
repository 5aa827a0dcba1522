"""Small certificates with merged pairs and twins, and forgeries of them."""

import json

from handmade import Forgery


def certificate(size, edges, groups, bound, rows, sequence=(), nodes=None, **copy):
    everything = list(range(len(groups)))
    copy |= {"nodes": nodes or list(range(size)), "routes": edges, "groups": everything}
    part = {
        "copies": [copy],
        "merged": {"groups": everything, "sequence": list(sequence)},
        "proof": {"scale": 1, "rows": [{"weight": 1} | row for row in rows]},
    }
    graph = {"nodes": list(range(size)), "edges": edges, "groups": groups}
    claim = {"format": 2, "pages": 1, "sequence": list(sequence), "lower_bound": bound}
    return json.loads(json.dumps(claim | graph | {"parts": [part]}))


def square():
    """A cycle of four between two sides has one crossing, whichever way the sides turn."""
    return certificate(4, [[0, 2], [0, 3], [1, 2], [1, 3]], [[0, 1], [2, 3]], 1, [])


def dice():
    """Three free vertices, each better before the next: intransitive dice on a listed side."""
    faces = {9: (1, 3, 8), 10: (0, 5, 7), 11: (2, 4, 6)}
    edges = [[face, die] for die, own in faces.items() for face in own]
    # Each two dice have 4 crossings in one order and 5 in the other. These pairs are of the five.
    pairs = [[1, 9, 0, 10], [5, 10, 2, 11], [2, 11, 1, 9]]
    row = {"pairs": pairs, "round": [9, 10, 11]}
    return certificate(13, edges, [list(range(9)), [9, 10, 11]], 13, [row], [*range(9), 12])


def twins():
    """Two stars in a fixed order, whose leaves 5 and 6 are twins."""
    edges = [[0, 4], [2, 4], [1, 5], [1, 6]]
    groups = [[0, 1, 2], [4, 5, 6]]
    data = certificate(8, edges, groups, 2, [], [0, 1, 2, 7], [0, 1, 2, 3, 4, 5, 7], twins=[[6, 5]])
    data["parts"][0]["merged"]["sequence"] = [0, 1, 2, 6]
    return data


def changed(data, path, value):
    holder = data
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return data


PART = "parts", 0
ROW = *PART, "proof", "rows", 0
COPY = *PART, "copies", 0


_CHANGES = [
    (square, ["pages"], 2, "one page only"),
    (square, ["groups"], [[0, 2], [1, 3]], "numbering breaks up a group"),
    (square, ["groups"], [[0, 1], [1, 2]], "neither inside nor outside"),
    (square, [*PART, "merged", "groups"], [], "prove only 0"),
    (square, [*PART, "merged", "sequence"], [0, 1], "has no rank"),
    (dice, ["sequence"], [1, 0, *range(2, 9), 12], "not in order"),
    (dice, [*PART, "merged", "sequence"], [1, 0], "not in order"),
    (dice, [*ROW, "weight"], 2, "more weight on a kind of pair than it costs"),
    (dice, [*ROW, "round"], [], "can all be even"),
    (dice, [*ROW, "round"], [9], "can all be even"),
    (dice, [*ROW, "round"], [9, 10], "do not put the vertices in a round"),
    (dice, [*ROW, "round"], [0, 1, 2], "do not put the vertices in a round"),
    (dice, [*ROW, "round"], [9, 10, 9], "twice"),
    (dice, [*ROW, "pairs"], [[1, 9, 0, 10], [5, 10, 2, 11]], "do not put the vertices"),
    (dice, [*ROW, "pairs", 0], [1, 9, 5, 10], "do not put the vertices"),
    (dice, [*ROW, "pairs", 0], [1, 9, 3, 9], "do not put the vertices"),
    (dice, [*ROW, "pairs", 0], [1, 9, 2, 10], "no such link"),
    (dice, [*ROW, "pairs", 0], [1, 9, 0], "four ends"),
    (twins, ["groups", 1], [4, 5], "parts two twins"),
    (twins, [*COPY, "twins"], [[5, 5]], "stands twice"),
    (twins, [*COPY, "twins"], [[6, 4]], "just one link"),
    (twins, [*COPY, "twins"], [[6, 1]], "ends where it starts"),
    (twins, [*COPY, "twins"], [[6, 9]], "a twin's vertex"),
    (
        dice,
        PART,
        {key: value for key, value in dice()["parts"][0].items() if key != "merged"},
        "needs a merged part",
    ),
    (twins, [*COPY, "twins"], [[6]], "a node and a vertex"),
]
_RANKED_TWIN = changed(twins(), ["sequence"], [0, 1, 2, 5, 7])
FORGERIES = [
    *(Forgery(refusal, changed(make(), path, value)) for make, path, value, refusal in _CHANGES),
    Forgery("has no rank", changed(_RANKED_TWIN, [*PART, "merged", "sequence"], [0, 1, 2, 5, 6])),
]
