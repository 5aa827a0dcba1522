"""DOT, read by Graphviz itself.

Its program gvpr lists the graph without laying it out or opening the files that it mentions, and
comes both with Graphviz and with the pygraphviz wheel. In a process of its own, a file such as
``{a b c ...} -- {x y z ...}`` that expands without bound can be stopped.
"""

import contextlib
import re
import subprocess
import sys

import networkx as nx

from nx_almosttree._graphviz_programs import HOW_TO_GET_GRAPHVIZ, find_gvpr

from ..builder import Builder, Edge
from ..messages import BadFile, count, line_at, quote
from ..source import Source
from .gvpr_input import MARK, marked
from .label_text import resolve_labels
from .subgraphs import Subgraph, keep_subgraphs

_RECORD, _FIELD = "\x1e", "\x1f"
_BASE_MEMORY = 2**29
# Defaults and {a b c} -- {x y z} let a small file ask for a huge listing. It may cost this much,
# counted in characters with a surcharge for each attribute, and more in step with the file's size.
_BASE_LISTING = 2**26
_OVER_BUDGET = 7
_LIST_THE_GRAPH = r"""
BEGIN {
    long budget = BUDGET;
    void spend(long cost) { budget -= cost; if (budget < 0) exit(OVER); }
    void spend_on_keys(graph_t g, string kind, long members) {
        string word;
        for (word = fstAttr(g, kind); word != ""; word = nxtAttr(g, kind, word))
            spend(16 * members);
    }
    void attributes(graph_t g, obj_t o, string kind) {
        string key, value;
        for (key = fstAttr(g, kind); key != ""; key = nxtAttr(g, kind, key)) {
            value = aget(o, key);
            if (value == "") continue;
            spend(length(key) + length(value));
            printf("\037%s\037%s", key, value);
        }
    }
}
BEG_G {
    graph_t queue[int], inner;
    node_t member;
    int done, found = 1;
    printf("\036G\037%s\037%d", $G.name, isDirect($G));
    spend_on_keys($G, "N", nNodes($G));
    spend_on_keys($G, "E", nEdges($G));
    attributes($G, $G, "G");
    queue[0] = $G;
    for (done = 0; done < found; done++)
        for (inner = fstsubg(queue[done]); inner != NULL; inner = nxtsubg(inner)) {
            queue[found++] = inner;
            printf("\036S\037%s\037%d\037", inner.name, done);
            if (isAttr($G, "G", "label") && aget(inner, "label") != aget(queue[done], "label"))
                printf("%s", aget(inner, "label"));
            printf("\037");
            if (isAttr($G, "G", "cluster")) printf("%s", aget(inner, "cluster"));
            for (member = fstnode(inner); member != NULL; member = nxtnode_sg(inner, member)) {
                spend(16 + length(member.name));
                printf("\037%s", member.name);
            }
        }
}
N { printf("\036N\037%s\037", $.name); attributes($G, $, "N"); }
E {
    spend(length($.tail.name) + length($.head.name));
    printf("\036E\037%s\037%s", $.tail.name, $.head.name);
    attributes($G, $, "E");
}
"""


def read(source: Source) -> nx.Graph:
    if control := re.search(f"[{MARK}{_RECORD}{_FIELD}]", source.text):
        raise BadFile("has a control character", line_at(source.text, control.start()))
    listing, messages = _run_gvpr(marked(source.text).encode(errors="replace"))
    _report(messages, source)
    records = listing.split(_RECORD)[1:]
    if not records:
        raise BadFile("holds no graph")
    builder, subgraphs = _collect(records)
    if source.options.visible_only:
        _leave_out_invisible_edges(builder, source)
    keep_subgraphs(builder, subgraphs, source)
    return builder.build()


def _run_gvpr(data: bytes) -> tuple[str, str]:
    gvpr = find_gvpr()
    if gvpr is None:
        raise BadFile(f"reading DOT needs Graphviz; {HOW_TO_GET_GRAPHVIZ}")
    seconds, memory = 20 + len(data) / 100_000, _BASE_MEMORY + 200 * len(data)
    budget = _BASE_LISTING + 50 * len(data)
    program = _LIST_THE_GRAPH.replace("BUDGET", str(budget)).replace("OVER", str(_OVER_BUDGET))
    pipe = subprocess.PIPE
    with subprocess.Popen([gvpr, program], stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            _limit_memory(process.pid, memory)
            listing, messages = process.communicate(data, timeout=seconds)
        except subprocess.TimeoutExpired:
            raise BadFile(f"Graphviz did not finish reading it in {seconds:.0f} s") from None
        finally:
            process.kill()
    if process.returncode < 0 or re.search(rb"out of memory|allocat", messages):
        raise BadFile(f"Graphviz crashed on it, or needed more than {memory // 2**20:,} MiB")
    if process.returncode == _OVER_BUDGET:
        cause = f"grows beyond the limit of {budget // 2**20:,} MiB"
        raise BadFile(f"{cause} once every node and edge has its default attributes")
    if process.returncode and b"Error" not in messages:
        raise BadFile(f"Graphviz's gvpr failed: {quote(messages.decode(errors='replace'))}")
    return listing.decode(errors="replace").replace("\r\n", "\n"), messages.decode(errors="replace")


def _limit_memory(pid: int, limit: int) -> None:
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(OSError, ValueError):  # A lower limit may be in force.
            resource.prlimit(pid, resource.RLIMIT_AS, (limit, limit))


def _report(messages: str, source: Source) -> None:
    messages = re.sub(f"<stdin>: | of <stdin>|{MARK}", "", messages)
    if error := re.search(r"^Error: (.*?)(?: in line (\d+)(.*))?$", messages, re.M):
        line, detail = int(error[2] or 0), error[3] or ""
        if "memory exhausted" in error[1]:
            raise BadFile("is nested too deeply, or has too long a chain, for Graphviz", line)
        raise BadFile(f"is not valid DOT: {(error[1] + detail)[:200]}", line)
    if warning := re.search(r"^Warning: (.*)", messages, re.M):
        source.note(f"Graphviz warns: {warning[1][:200]}")


def _collect(records: list[str]) -> tuple[Builder, list[Subgraph]]:
    builder = Builder()
    names = {"G": ""}
    edges = []
    subgraphs = [Subgraph("", 0, "", False, [])]
    room = _BASE_LISTING + sum(map(len, records))
    for record in records:
        kind, first, second, *pairs = record.split(_FIELD)
        is_anonymous = first.startswith("%")
        first, second = first.replace(MARK, ""), second.replace(MARK, "")
        if kind == "S":
            name = "" if is_anonymous else first
            label = resolve_labels({"label": pairs[0]}, {"G": name})["label"].strip()
            nodes = [node.replace(MARK, "") for node in pairs[2:]]
            says_cluster = pairs[1].lower() in ("true", "yes", "1")
            subgraphs.append(Subgraph(name, int(second), label, says_cluster, nodes))
            continue
        attributes = dict(zip(pairs[::2], pairs[1::2], strict=True))
        if kind == "G":
            builder.directed = second == "1"
            names["G"] = "" if is_anonymous else first
            attributes.pop("charset", None)  # The text is decoded by now.
            builder.graph = resolve_labels(attributes, names)
            if names["G"]:
                builder.graph.setdefault("name", first)
        elif kind == "N":
            attributes.setdefault("label", r"\N")
            is_sideways = builder.graph.get("rankdir") in ("LR", "RL")
            resolve_labels(attributes, names | {"N": first}, is_sideways)
            if attributes["label"] == first:
                del attributes["label"]
            builder.add_node(first, attributes)
        else:
            edge = f"{first}{'->' if builder.directed else '--'}{second}"
            resolve_labels(attributes, names | {"T": first, "H": second, "E": edge})
            edges.append((first, second, attributes))
        room -= sum(map(len, attributes.values()))
        if room < 0:
            raise BadFile("grows beyond the limit once the names are put into its labels")
    # gvpr lists an edge as soon as it has listed its tail.
    for tail, head, attributes in edges:
        builder.add_edge(tail, head, attributes)
    return builder, subgraphs


def _leave_out_invisible_edges(builder: Builder, source: Source) -> None:
    """They are there to steer another layout, and would count as crossings that no one sees."""
    shown: list[Edge] = []
    hidden: list[Edge] = []
    for edge in builder.edges:
        (hidden if re.search(r"\binvis", edge[2].get("style", "")) else shown).append(edge)
    if hidden:
        source.note(f"left out {count(len(hidden), 'invisible edge')} (style=invis)")
        builder.edges = shown
        builder.graph["invisible_edges"] = [edge[:2] for edge in hidden]
