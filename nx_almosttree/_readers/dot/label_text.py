"""The plain text that Graphviz would show for a label."""

import html
import json
import re
from typing import Any

from ..limits import check_depth
from ..messages import BadFile
from .gvpr_input import HTML_MARK, MARK

_LABELS = ("label", "xlabel", "headlabel", "taillabel")
_LONGEST_LABEL = 10_000_000


def resolve_labels(
    attributes: dict[str, str], names: dict[str, str], is_sideways: bool = False
) -> dict[str, str]:
    r"""Make each label plain text, in place. `names` has what \N, \G, \E, \T and \H stand for."""
    is_record = "N" in names and attributes.get("shape", "").lower() in ("record", "mrecord")
    for key, value in list(attributes.items()):
        is_html, value = value.startswith(HTML_MARK), value.replace(MARK, "")
        if key not in _LABELS:
            attributes[key] = value
            continue
        if value.count("\\") * max(map(len, names.values())) > _LONGEST_LABEL:
            raise BadFile(f"has a label that may grow beyond {_LONGEST_LABEL:,} characters")
        value = re.sub(r"\\(.)", lambda escape: names.get(escape[1], escape[0]), value)
        if is_html:
            attributes[key] = _html_text(value)
        elif is_record and key == "label":
            fields = [_compartments(value)] if is_sideways else _compartments(value)
            attributes[key] = _record_text(fields, is_stacked=False)
            if re.search(r"(?<!\\)\|", value):  # As text, so that any format can hold it.
                attributes.setdefault("compartments", json.dumps(fields, ensure_ascii=False))
        else:
            attributes[key] = _plain_text(value)
    return attributes


def _plain_text(label: str) -> str:
    # \n, \l and \r end a line, so one at the very end adds none.
    text = re.sub(r"\\(.)", lambda escape: "\n" if escape[1] in "nlr" else escape[1], label)
    return _without_entities(text.removesuffix("\n"))


def _without_entities(text: str) -> str:
    # html.unescape alone would also expand the &copy in "?a=1&copy=2".
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text)


def _compartments(label: str) -> list[Any]:
    """A record's fields from left to right. Each nested list runs across the one that holds it."""
    stack: list[list[Any]] = [[""]]
    for sign, field in re.findall(r"<[^<>]*>|([|{}])|((?:\\.|[^\\|{}<])+)", label):
        fields = stack[-1]
        if sign == "|":
            fields.append("")
        elif sign == "{":
            check_depth(len(stack))
            stack.append([""])
            fields[-1:] = [fields[-1], stack[-1]] if fields[-1] else [stack[-1]]
        elif sign == "}":
            del stack[max(len(stack) - 1, 1) :]
        elif text := _plain_text(field.strip()).strip():
            fields[-1:] = [fields[-1], text] if fields[-1] else [text]
    return stack[0]


def _record_text(fields: list[Any], is_stacked: bool) -> str:
    texts = [f if isinstance(f, str) else _record_text(f, not is_stacked) for f in fields]
    has_lines = is_stacked or any("\n" in text for text in texts)
    return ("\n" if has_lines else " | ").join(filter(None, texts))


def _html_text(label: str) -> str:
    label = re.sub(r"\s+", " ", label)
    label = re.sub(r"<br\b[^<>]*>|</tr ?>", "\n", label, flags=re.I)
    label = re.sub(r"</td ?>", " ", label, flags=re.I)
    label = re.sub(r"<[^<>]*>", "", label)
    lines = (" ".join(line.split()) for line in label.split("\n"))
    return _without_entities("\n".join(line for line in lines if line))
