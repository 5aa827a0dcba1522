"""--group-by, --sort-by and --order, held to a brute force over the orders that they allow."""

import json
import shutil
from itertools import combinations, permutations
from pathlib import Path

import networkx as nx
import pytest

RELEASE = Path(__file__).parents[1] / "released" / "58b60dd"
EDGES = ["ad", "be", "cf", "ae", "bf", "cd", "ab", "ef"]
STAFF = """\
id,site,team,age,joined
a,north,red,30,2021
b,north,blue,9,2020
c,south,red,100,2021
d,north,red,25,2020
e,south,red,,2021
f,south,blue,41,2020
"""
CLUSTERED = """graph {
  subgraph cluster_1 { label="Web"; a; subgraph cluster_2 { label="Front"; b; c } }
  subgraph cluster_3 { label="Data"; d; e }
  a -- d; b -- e; c -- d; b -- d
}"""


@pytest.fixture
def staff(run):
    run.save("mail.csv", nx.Graph(map(tuple, EDGES)))
    return "mail.csv", "--nodes", run.save("staff.csv", STAFF)


def fewest(allowed):
    def crossings(order):
        spans = [sorted(map(order.index, edge)) for edge in EDGES]
        return sum(a < c < b < d or c < a < d < b for (a, b), (c, d) in combinations(spans, 2))

    return min(crossings(order) for order in permutations("abcdef") if allowed("".join(order)))


def together(*groups):
    return lambda order: all(
        max(map(order.index, group)) - min(map(order.index, group)) < len(group) for group in groups
    )


def rising(*tiers):
    return lambda order: all(
        order.index(u) < order.index(v) for a, b in combinations(tiers, 2) for u in a for v in b
    )


def runs(record):
    return sorted(
        (run["depth"], run["label"], "".join(sorted(record["order"][run["start"] : run["stop"]])))
        for run in record["groups"]
    )


@pytest.mark.parametrize(
    ("flags", "allowed"),
    [
        ("--group-by site", together("abd", "cef")),
        ("--group-by site --group-by team", together("abd", "cef", "ad", "ce")),
        ("--sort-by age", rising(*"bdafc")),
        ("--sort-by label", rising(*"abcdef")),
        ("--sort-by joined --sort-by age", rising(*"bdface")),
        ("--sort-by joined --group-by joined", rising("bdf", "ace")),
        ("--sort-by age --group-by site", lambda o: rising(*"bdafc")(o) and together("cef")(o)),
        ("--sort-by age --group-by team", lambda o: rising(*"bfdac")(o) and together("acde")(o)),
        ("--order names.txt", rising(*"fadb")),
        ("--order two.txt --group-by site", rising("cef", "abd")),
    ],
)
def test_the_answer_is_the_best_that_obeys(run, staff, flags, allowed):
    run.save("names.txt", "f\na\nd\nb\n")
    run.save("two.txt", "e\na\n")
    (record,) = run.records("solve", *staff, *flags.split(), "--solver", "exhaustive")
    assert allowed("".join(record["order"]))
    assert record["crossings"] == record["lower_bound"] == fewest(allowed)


def test_the_output_says_under_which_constraints_it_is_optimal(run, staff):
    assert run.records("solve", *staff)[0]["constraints"] == {}
    flags = "--group-by", "site", "--sort-by", "age", "--solver", "exhaustive"
    (record,) = run.records("solve", *staff, *flags)
    assert record["constraints"] == {"group_by": ["site"], "sort_by": ["age"], "order": [*"bdafc"]}
    assert runs(record) == [(0, "north", "abd"), (0, "south", "cef")]
    out, _ = run("solve", *staff, *flags)
    assert "proved optimal with 2 groups kept together and 5 nodes in the given order\n" in out
    assert "Sorted by age (as numbers) within each group" in out


def test_ties_keep_the_files_order_and_the_way_out_is_named(run, staff):
    out, _ = run("solve", *staff, "--sort-by", "joined")
    assert "Order: d, b, f, a, e, c\n" in out
    assert "6 nodes tie, and keep the file's order; add --group-by joined" in out


def test_clusters_get_a_hint_and_nest(run):
    file = run.save("a.gv", CLUSTERED)
    assert "--group-by cluster" in run("solve", file)[1]
    out, err = run("solve", file, "--group-by", "cluster", "--json")
    assert runs(json.loads(out)) == [(0, "Data", "de"), (0, "Web", "abc"), (1, "Front", "bc")]
    assert err == ""


@pytest.mark.parametrize(
    ("flags", "causes"),
    [
        ("--group-by tem", ["mail.csv: ", "'tem'", "'team'"]),
        ("--sort-by agee", ["mail.csv: ", "'agee'", "'age'"]),
        ("--order unknown.txt", ["unknown.txt", "'z'"]),
        ("--order gone.txt", ["gone.txt: no such file"]),
        ("--order split.txt --group-by site", ["splits the group 'north'", "'c'"]),
    ],
)
def test_a_bad_constraint_names_its_cause(run, staff, flags, causes):
    run.save("unknown.txt", "a\nz\n")
    run.save("split.txt", "a\nc\nb\n")
    message = run.refuses("solve", *staff, *flags.split())
    assert [cause for cause in causes if cause not in message] == []


def store(run, *words):
    out, _ = run("solve", *words, "--json")
    run.save("best.json", out)
    return json.loads(out.splitlines()[0])


def test_a_stored_drawing_comes_back_as_it_is_but_unproved(run, staff):
    run.save("mail.csv", nx.MultiGraph([*combinations("abcdef", 2), "ad", "da", "cc"]))
    solved = store(run, *staff, "--pages", 2, "--group-by", "site", "--group-by", "team")
    assert solved["is_optimal"]
    forged = solved | {"crossings": 1, "crossed_edges": 1, "lower_bound": 1}
    (run.folder / "best.json").write_text(json.dumps(forged, indent=1), encoding="utf-16")
    unproved = {"lower_bound": 0, "is_optimal": False, "constraints": {}, "stored_in": "best.json"}
    unproved["gap"] = 1
    assert run.records("solve", "mail.csv", "--order", "best.json") == [solved | unproved]
    out, _ = run("draw", "mail.csv", "--order", "best.json", "--style", "arc", "-o", "a.gv")
    assert f"{solved['crossings']} crossings on two pages, as stored in best.json" in out
    assert "optimal" not in out


def test_what_the_last_release_stored_is_drawn(run):
    shutil.copytree(RELEASE, run.folder, dirs_exist_ok=True)
    old = json.loads((RELEASE / "solve.json").read_text())
    (new,) = run.records("draw", "wheel.csv", "--order", "solve.json", "-o", "a.gv")
    for key in "order", "page_of", "crossings", "crossed_edges":
        assert new[key] == old[key]


def test_the_last_release_stored_invisible_edges_too(run):
    visible = run.save("a.gv", "graph { a -- b -- c; a -- c }")
    store(run, visible)
    hidden = run.save("a.gv", "graph { a -- b -- c; a -- c [style=invis] }")
    assert run.records("solve", hidden, "--order", "best.json")[0]["edges"] == 2


def test_each_file_of_a_batch_finds_its_own_stored_drawing(run):
    files = [run.save(f"{n}.csv", nx.complete_graph(n)) for n in (4, 5, 6)]
    store(run, *files[:2])
    out, err = run("solve", *files[::-1], "--order", "best.json", "--json", status=1)
    assert [json.loads(line)["crossings"] for line in out.splitlines()] == [5, 1]
    assert "none of them are of 6.csv" in err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"order": [*"abcde"]}, "lacks the node 'f'"),
        ({"order": [*"abcdefg"]}, "has no node 'g'"),
        ({"order": [*"abcdefa"]}, "'a' appears twice"),
        ({"page_of": [[*edge, 0] for edge in EDGES[1:]]}, "lacks an edge between 'a' and 'd'"),
        ({"page_of": [[*edge, 0] for edge in [*EDGES, "ac"]]}, "too many between 'a' and 'c'"),
        ({"page_of": [[*edge, 1] for edge in EDGES]}, "no drawing"),
        ({"pages": 2}, "was solved with --pages 2"),
        ({"order": 3}, "no drawing"),
        ({"groups": [{"label": 1, "start": 0, "stop": 9, "depth": 0}]}, "no drawing"),
        ({"groups": [{"label": i, "start": i, "stop": 3, "depth": 0} for i in (0, 1)]}, "no draw"),
    ],
)
def test_a_stored_drawing_that_does_not_fit_is_refused(run, staff, change, cause):
    run.save("bad.json", json.dumps(store(run, *staff) | change))
    assert cause in run.refuses("solve", *staff, "--order", "bad.json", "--pages", 1)


def test_json_that_is_no_whole_drawing_is_refused(run, staff):
    run.save("cut.json", json.dumps(store(run, *staff))[:-9])
    assert "cut off" in run.refuses("solve", *staff, "--order", "cut.json")
    run.save("stats.json", run("stats", *staff, "--json")[0])
    assert "lacks 'order'" in run.refuses("solve", *staff, "--order", "stats.json")
