"""--certificate and verify."""

import gzip
import json
from dataclasses import replace

import networkx as nx
import pytest

import nx_almosttree as nxa
from nx_almosttree import checker


@pytest.mark.parametrize(("pages", "value", "name"), [(1, 9, "a.json"), (2, 2, "a.json.gz")])
def test_a_certificate_is_written_and_verified(run, pages, value, name):
    file = run.save("petersen.csv", nx.petersen_graph())
    (record,) = run.records("solve", file, "--pages", pages, "--certificate", name)
    assert record["certified_lower_bound"] == value
    data = (run.folder / name).read_bytes()
    certificate = json.loads(gzip.decompress(data) if name.endswith(".gz") else data)
    assert checker.check(certificate) == (value, value)
    out, _ = run("verify", name, "--header", file)
    assert out.startswith(f"{name}: verified\n")
    assert f"at least {value} crossings" in out
    assert out.endswith("It is the graph in petersen.csv.\n")


def test_a_certificate_under_groups_says_so(run):
    file = run.save("k33.csv", nx.complete_bipartite_graph(3, 3))
    table = run.save("sides.csv", "id,side\n" + "".join(f"{v},{v // 3}\n" for v in range(6)))
    run("draw", file, "--nodes", table, "--group-by", "side", "--certificate=a.json", "-o", "a.gv")
    assert "2 groups together has at least 9 crossings" in run("verify", "a.json")[0]


def test_a_false_claim_another_graph_and_a_cut_file_fail(run):
    file = run.save("k5.csv", nx.complete_graph(5))
    run("solve", file, "--certificate", "a.json")
    text = (run.folder / "a.json").read_text()
    run.save("forged.json", json.dumps(json.loads(text) | {"lower_bound": 6}))
    for name in "forged.json", run.save("cut.json", text[:-9]), "gone.json":
        assert f"{name}: not verified: " in run.refuses("verify", name)
    other = run.save("other.csv", nx.MultiGraph([*nx.complete_graph(5).edges, (0, 1)]))
    assert "not verified for other.csv" in run.refuses("verify", "a.json", other)
    run("verify", "a.json", other, "--simple")


def test_both_bounds_are_given_where_the_certificate_proves_less(run, monkeypatch):
    def with_a_weak_certificate(G, solve=nxa.book_drawing, **keywords):
        drawing = solve(G, **keywords)
        return replace(drawing, certificate=drawing.certificate | {"lower_bound": 3})

    monkeypatch.setattr(nxa, "book_drawing", with_a_weak_certificate)
    out, _ = run("solve", run.save("k5.csv", nx.complete_graph(5)), "--certificate", "a.json")
    assert "proves at least 3 crossings. The bound of 5 rests on the solver alone." in out


@pytest.mark.parametrize(
    ("call", "status", "cause"),
    [
        ("solve a.json b.csv --certificate c.json", 2, "one file"),
        ("verify c.json a.json b.csv", 2, "one file"),
        ("solve a.json --certificate b.csv", 2, "must end in .json"),
        ("solve a.json --certificate ./a.json", 2, "overwrite"),
        ("solve a.json --certificate x/c.json", 1, "there is no folder"),
    ],
)
def test_a_certificate_that_cannot_be_is_refused_first(run, call, status, cause):
    run.save("a.json", "not read")
    assert cause in run.refuses(*call.split(), status=status)


def test_a_certificate_comes_from_standard_input(almosttree):
    certificate = nxa.book_drawing(nx.complete_graph(4), certify=True).certificate
    out, _ = almosttree("verify", "-", input=json.dumps(certificate))
    assert out.startswith("standard input: verified\n")
