"""JSON, parsed only once it is known to be within the limits."""

import itertools
import json
import re
from collections import Counter
from typing import Any

from .. import limits
from ..builder import Attributes
from ..messages import BadFile, quote

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_DEEPEST_ITEM = 6


def parse(text: str) -> Any:
    containers = text.count("{") + text.count("[")
    limits.check_count("objects and lists", containers, limits.MAX_NODES + limits.MAX_EDGES)
    _check_items("nodes", text, r'"nodes"\s*+:\s*+[\[{]|\A\s*+\{', limits.MAX_NODES)
    _check_items("edges", text, r'"(?:edges|links)"\s*+:\s*+\[|\A\s*+\[', limits.MAX_EDGES)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if is_cut else f"is not valid JSON: {error.msg.removesuffix(' at')}"
        raise BadFile(cause, error.lineno) from None
    except RecursionError:
        raise BadFile("is nested too deeply") from None
    except BadFile:
        raise
    except ValueError:
        raise BadFile("has a number with thousands of digits") from None


def _check_items(things: str, text: str, opening: str, limit: int) -> None:
    """Refuse a list or object that opens so and has too many items. It builds none of them."""
    if text.count(",") < limit:
        return
    inside = "(?!)"
    for _ in range(_DEEPEST_ITEM):
        inside = rf'[\[{{](?:[^"\[\]{{}}]++|{_STRING}|{inside})*+[\]}}]'
    flat, any_kind = r"\s*+\{[^{}]*+\},", rf'(?:[^"\[\]{{}},]++|{_STRING}|{inside})*+,'
    items = re.compile(f"(?:{flat}|{any_kind}){{{limit}}}+")  # The usual kind comes first.
    for start in itertools.islice(re.finditer(opening, text), 3):
        if items.match(text, start.end()):
            limits.check_count(things, limit + 1, limit)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Attributes:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise BadFile(f"has the key {quote(key)} twice in one object")
    return members
