"""No change to a certificate makes the checker accept more than the optimum, by brute force."""

import json
import random
from fractions import Fraction
from itertools import permutations

import pytest
from handmade import SOUND, true_optimum, true_weights
from oracle import crossing_pairs, obeys, random_block, random_constraints, weighted_cost

import nx_almosttree as nxa
from nx_almosttree import checker

JUNK = [None, True, False, 1.0, -1, 2**70, "1", [], {}, [[]]]
KEYS = {"view": 1, "frame": 0, "closed": [0], "minimize": "crossed_edges", "pages": 2, "unit": 2}
MOST_NODES = 7


def slots(value):
    """Every place in the data: a list or a dict, and an index into it."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], list | dict):
            yield from slots(value[key])


def mutate(data, rng):
    # First choose the depth, or the few numbers that matter most would drown among the paths.
    holder, key = data, rng.choice([*data, "parts", "parts", "edges"])
    if key not in data:
        return
    while isinstance(holder[key], list | dict) and holder[key] and rng.random() < 0.8:
        holder = holder[key]
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    value, kind = holder[key], rng.randrange(10)
    if kind == 0:
        holder[key] = copied(rng.choice(JUNK))
    elif kind == 1:
        del holder[key]
    elif kind == 2:
        other, where = rng.choice(list(slots(data)))
        holder[key] = copied(other[where])
    elif kind == 3 and isinstance(holder, dict):
        holder.update(copied([rng.choice(list(KEYS.items()))]))
    elif kind == 3:
        holder.insert(key, copied(value))
    elif type(value) is int:
        holder[key] = rng.choice([value + 1, value - 1, 2 * value, value // 2, rng.randrange(8)])
    elif isinstance(value, list) and value:
        index = rng.randrange(len(value))
        if kind < 6:
            value.append(copied(value[index]))
        elif kind < 8:
            del value[index]
        else:
            value.insert(rng.randrange(len(value)), value.pop(index))


def copied(data):
    return json.loads(json.dumps(data))


def assert_true(data):
    """If the checker believes the data, hold what it says to the definitions."""
    try:
        _, upper = checker.check(data | {"lower_bound": 0})
    except ValueError:
        return False
    if upper is not None:
        assert obeys(data["order"], data.get("groups", ()), data.get("sequence", ()))
        pairs = crossing_pairs(data["order"], data["edges"], data["page_of"])
        assert upper == weighted_cost(pairs, true_weights(data), data.get("minimize", "crossings"))
    if len(data["nodes"]) <= MOST_NODES and has_a_drawing(data):
        with pytest.raises(ValueError, match="prove only"):
            checker.check(data | {"lower_bound": just_above(true_optimum(data), data["format"])})
    return True


def just_above(cost, format):
    return cost + 1 if format == 1 else str(cost + Fraction(1, 10**60))


def has_a_drawing(data):
    rules = data.get("groups", ()), data.get("sequence", ())
    return all(rules[0]) and any(
        obeys(line, *rules) for line in permutations(range(len(data["nodes"])))
    )


def survivors(original, count, seed):
    rng, found = random.Random(seed), 0
    for _ in range(count):
        data = copied(original)
        if rng.random() < 0.8:  # the drawing would give many a change away
            data.pop("order", None), data.pop("page_of", None)
        before = copied(data)
        for _ in range(rng.choice([1, 1, 2, 3])):
            mutate(data, rng)
        found += data != before and assert_true(data)
    return found


@pytest.mark.parametrize(
    "name", sorted({*SOUND} - {"K6", "K3,4", "K4,4 on a circle", "two grouped copies"})
)
def test_no_mutant_of_a_handmade_certificate_proves_too_much(name):
    assert survivors(SOUND[name], 200, name)


@pytest.mark.parametrize("seed", range(8))
def test_no_mutant_of_the_solvers_certificate_proves_too_much(seed):
    G = random_block(seed, 6, 10 + seed % 3, parallel=seed % 2)
    groups, order = random_constraints(seed, G, grouped=seed % 4 > 1, listed=(0, 6, 0, 4)[seed % 4])
    pages = 1 + seed // 4
    drawing = nxa.book_drawing(G, pages, groups=groups, order=order, certify=True, workers=1)
    assert survivors(drawing.certificate, 150, seed)


@pytest.mark.parametrize("seed", range(4))
def test_no_mutant_of_a_weighted_certificate_proves_too_much(seed):
    G, rng = random_block(seed, 6, 10, parallel=seed % 2), random.Random(seed)
    for *_, data in G.edges(data=True):
        data["weight"] = rng.random() if seed % 2 else rng.randint(1, 9)
    groups, order = random_constraints(seed, G, grouped=seed == 2, listed=6 * (seed == 3))
    drawing = nxa.book_drawing(G, weight="weight", groups=groups, order=order, certify=True)
    assert survivors(drawing.certificate, 150, seed)
