"""JSON, parsed only once it is known to be within the limits."""

import json
import re
from collections import Counter
from typing import Any

from .. import limits
from ..bad_file import BadFile
from ..builder import Attributes
from ..limits import check_size
from ..wording import quote

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_DEEPEST_ITEM = 6


def parse(text: str) -> Any:
    limit = limits.MAX_NODES + limits.MAX_EDGES
    if text.count("{") + text.count("[") > limit:
        raise BadFile(f"has more objects and lists than the limit of {limit:,}")
    if _has_more_items(text, r'"nodes"\s*+:\s*+[\[{]|\A\s*+\{', limits.MAX_NODES):
        check_size(nodes=limits.MAX_NODES + 1)
    if _has_more_items(text, r'"(?:edges|links)"\s*+:\s*+\[|\A\s*+\[', limits.MAX_EDGES):
        check_size(edges=limits.MAX_EDGES + 1)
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


def _has_more_items(text: str, opening: str, limit: int) -> bool:
    """Whether a list or object that opens so has more items than that. It builds none of them."""
    if text.count(",") < limit:
        return False
    inside = "(?!)"
    for _ in range(_DEEPEST_ITEM):
        inside = rf'[\[{{](?:[^"\[\]{{}}]++|{_STRING}|{inside})*+[\]}}]'
    item = (
        rf'\s*+\{{[^{{}}]*+\}},|(?:[^"\[\]{{}},]++|{_STRING}|{inside})*+,'  # The usual kind first.
    )
    items = re.compile(f"(?:{item}){{{limit}}}+")
    starts = [match.end() for _, match in zip(range(3), re.finditer(opening, text), strict=False)]
    return any(items.match(text, start) for start in reversed(starts))


def _without_repeats(pairs: list[tuple[str, Any]]) -> Attributes:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise BadFile(f"has the key {quote(key)} twice in one object")
    return members
