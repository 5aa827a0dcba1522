"""The caller's edge weights as exact fractions, and the cost of a drawing under them.

A float stands for the decimal that it prints as, so 0.1 is one tenth. That holds for the weights
that come in, and for the costs and bounds that go out.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Rational, Real
from operator import mul
from typing import NamedTuple

import numpy as np

from nx_almosttree._core.counting import count_crossings
from nx_almosttree._core.graph import EdgeArrays, IndexedGraph, Ints
from nx_almosttree._core.problem import Minimize

# Room for any mix of floats. It keeps text such as "1e-999999999" from taking all memory.
_MOST_DIGITS = 1000
_MOST_NAMES_TO_LIST = 40


class Weights(NamedTuple):
    """Edge i has the magnitude ``numerators[i] / denominator``."""

    numerators: tuple[int, ...]
    denominator: int

    def cost(self, graph: EdgeArrays, order: Ints, pages: Ints, minimize: Minimize) -> Fraction:
        """Count exactly. An edge of weight 0 is not there: it makes no other edge crossed."""
        is_there = np.array([weight > 0 for weight in self.numerators], np.int32)
        met = count_crossings(graph.tails, graph.heads, is_there, order, pages)[1]
        crossed = np.flatnonzero(met * is_there)
        weights = [self.numerators[edge] for edge in crossed.tolist()]
        if minimize == "crossed_edges" or not weights:
            return Fraction(sum(weights), self.denominator)
        # The compiled count adds weights up in 31 bits, so it gets a few of their bits at a time.
        bits = 31 - len(weights).bit_length()
        ends, twice = (graph.tails[crossed], graph.heads[crossed]), 0
        for shift in range(0, max(weights).bit_length(), bits):
            digits = np.array([(weight >> shift) % 2**bits for weight in weights], np.int32)
            met = count_crossings(*ends, digits, order, pages[crossed])[1]
            twice += sum(map(mul, weights, met.tolist())) << shift
        return Fraction(twice, 2 * self.denominator**2)


def as_number(exact: Fraction, weights: Weights | None) -> float:
    """An int for whole weights. Otherwise the largest float that stands for no more."""
    if weights is None or weights.denominator == 1:
        return math.floor(exact)
    nearest = float(exact)
    return nearest if Fraction(repr(nearest)) <= exact else math.nextafter(nearest, 0)


def read_weights(
    graph: IndexedGraph, attributes: Mapping[str, Sequence[object]], name: str
) -> Weights:
    """Read an edge attribute, or say which edge has no number in it."""
    values = attributes.get(name, ())
    if len(graph.tails) and all(value is None for value in values):
        others = sorted({*map(repr, attributes)} - {repr(name)})[:_MOST_NAMES_TO_LIST]
        raise ValueError(
            f"no edge has the attribute {name!r} to weigh it by; "
            f"they have {', '.join(others) or 'none'}"
        )
    ratios = []
    for edge, value in enumerate(values):
        try:
            ratios.append(_ratio(value))
        except ValueError as error:
            raise _bad_weight(name, graph.edge_name(edge), value, str(error)) from None
    denominator = 1
    for own in {own for _, own in ratios}:
        denominator = math.lcm(denominator, own)
        _require_few_digits(denominator, name)
    numerators = tuple(abs(numerator) * (denominator // own) for numerator, own in ratios)
    total = sum(numerators)
    _require_few_digits(total, name)
    if denominator > 1 and (total // denominator) ** 2 > sys.float_info.max:
        raise ValueError(f"the weights in {name!r} are too large for a float cost; scale them down")
    return Weights(numerators, denominator)


def _ratio(value: object) -> tuple[int, int]:
    if type(value) is int:
        return value, 1
    if value is None:
        return 1, 1
    if isinstance(value, Rational):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, np.bool_):
        return int(value), 1
    try:
        decimal = Decimal(str(value) if isinstance(value, str | Real | Decimal) else "")
    except InvalidOperation:
        raise ValueError("no number") from None
    if not decimal.is_finite():
        raise ValueError("no finite number")
    if decimal and abs(decimal.adjusted()) > _MOST_DIGITS:
        raise ValueError(f"a number of more than {_MOST_DIGITS:,} digits")
    return decimal.as_integer_ratio()


def _bad_weight(name: str, edge: Hashable, value: object, fault: str) -> ValueError:
    return ValueError(
        f"the weight {name!r} of the edge {edge!r} is {value!r:.60}, which is {fault}"
    )


def _require_few_digits(number: int, name: str) -> None:
    if number >= 10**_MOST_DIGITS:
        raise ValueError(
            f"the weights in {name!r} need more than {_MOST_DIGITS:,} digits over a common "
            "denominator; give them as floats"
        )
