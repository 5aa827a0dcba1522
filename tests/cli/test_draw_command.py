"""draw passes its flags on, checks what it can before the search, and loses nothing."""

import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from rendered import Picture

import nx_almosttree as nxa

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "surfnet.csv"
STYLED = 'digraph { a [label="<A> & \\"B\\"", shape=box, color=red]; a -> b [color=blue] }'


def groups(svg, kind):
    return ElementTree.parse(svg).findall(f".//{{*}}g[@class='{kind}']")


def test_the_example_is_proved_and_the_picture_has_that_many_crossings(almosttree):
    (record,) = almosttree.records("draw", EXAMPLE, "-o", "out.svg", "--time-limit", 100)
    assert record["is_optimal"]
    picture = Picture((almosttree.folder / "out.svg").read_bytes())
    assert record["crossings"] == len(picture.crossings()) > 0


def test_the_extension_chooses_the_kind_of_picture(run):
    file = run.save("in.gv", STYLED)
    kinds = {"SVG": b"<svg", "html": b"<script", "png": b"\x89PNG", "pdf": b"%PDF", "dot": b"nop2"}
    for extension, mark in kinds.items():
        assert run("draw", file, "-o", f"a.{extension}")[0].endswith(f"  Wrote a.{extension}\n")
        assert mark in (run.folder / f"a.{extension}").read_bytes()
    assert '<A> & "B"' in ElementTree.parse(run.folder / "a.SVG").getroot().itertext()


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--style arc --highlight --no-labels", {"style": "arc", "highlight": 1, "labels": False}),
        ("--color-by team --size-by age", {"color_by": "team", "size_by": "age"}),
        ("--width-by weight --width 900", {"width_by": "weight", "width": 900}),
        ("--start-angle -90 --clockwise", {"start_angle": -90, "clockwise": True}),
        (
            "--style chord --title T --font-size 12",
            {"style": "chord", "title": "T", "font_size": 12},
        ),
        ("--edge-color-by weight --label-by age", {"edge_color_by": "weight", "label_by": "age"}),
        ("--color-by team --palette r,b", {"color_by": "team", "palette": ["r", "b"]}),
        ("--color-by team --palette a,b=k,y=C3", {"color_by": "team", "palette": {"y": "C3"}}),
    ],
)
def test_each_flag_is_the_keyword_of_that_name(run, flags, keywords):
    G = nx.complete_graph("abcd")
    nx.set_edge_attributes(G, {edge: i for i, edge in enumerate(G.edges)}, "weight")
    G.add_nodes_from((node, {"team": "xy"[i % 2], "age": i}) for i, node in enumerate("abcd"))
    nx.write_gml(G, "a.gml")
    run("draw", "a.gml", "-o", "command.svg", *flags.split())
    nxa.write_picture(nxa.read_graph("a.gml"), "python.svg", **keywords)
    nxa.write_picture(nxa.read_graph("a.gml"), "plain.svg")
    command, python, plain = (Path(f"{n}.svg").read_text() for n in ("command", "python", "plain"))
    assert command == python != plain


@pytest.mark.parametrize("flag", ["--color-by", "--size-by", "--width-by"])
def test_a_misspelt_attribute_is_refused_before_the_search(run, monkeypatch, flag):
    monkeypatch.setattr(nxa, "book_drawing", None)
    file = run.save("a.csv", "from,to,weight\na,b,1\n")
    table = run.save("nodes.csv", "id,weight\na,1\nb,2\n")
    message = run.refuses("draw", file, "--nodes", table, "-o", "a.svg", flag, "wieght")
    assert "'wieght'" in message
    assert "'weight'" in message


def test_columns_need_two_groups_and_that_is_checked_before_the_search(run):
    file = run.save("a.csv", "from,to\na,b\nb,c\n")
    table = run.save("nodes.csv", "id,side,name\na,x,A\nb,y,B\nc,x,C\n")
    words = "draw", file, "--nodes", table, "-o", "out.csv", "--style", "columns"
    assert "two outermost groups, not 0" in run.refuses(*words)
    assert "two outermost groups, not 3" in run.refuses(*words, "--group-by", "name")
    assert "'redd'" in run.refuses(*words, "--palette", "redd", status=2)
    run(*words, "--group-by", "side")
    assert Path("out.csv").read_text().startswith("node,label,position,x,y,group\n")


def test_standard_output_holds_the_dot_alone(almosttree):
    out, err = almosttree(
        "draw", "-", "-o", "-", "--style", "arc", "--json", input="from,to\na,b\nb,c\n"
    )
    assert re.fullmatch(r"graph.*nop2.*\}\n", out, re.S)
    assert json.loads(err)["nodes"] == 3


def test_the_base_install_writes_svg_and_names_the_extra_for_the_rest(almosttree):
    almosttree.environment["PATH"] = ""
    almosttree.hide("pygraphviz", "matplotlib")
    table, dot = almosttree.save("a.csv", "a,b\n"), almosttree.save("a.gv", STYLED)
    almosttree("draw", table, "-o", "out.svg")
    assert len(groups(almosttree.folder / "out.svg", "node")) == 2
    assert "[plot]" in almosttree("draw", table, "-o", "out.png", status=1)[1]
    assert "[graphviz]" in almosttree("stats", dot, status=1)[1]


def test_without_any_program_the_graphviz_extra_reads_dot_and_draws(almosttree):
    almosttree.environment["PATH"] = ""
    almosttree.hide("matplotlib")
    almosttree("draw", "-", "-o", "a.png", input=STYLED)
    assert (almosttree.folder / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(os.name != "posix", reason="stands a script in for dot")
def test_a_failure_leaves_the_old_picture_and_still_gives_the_result(almosttree):
    almosttree.save("dot", "#!/bin/sh\necho '%PDF'; echo 'Error: no luck' >&2; exit 1\n")
    (almosttree.folder / "dot").chmod(0o755)
    almosttree.environment["PATH"] = str(almosttree.folder)
    almosttree.hide("matplotlib")
    almosttree.save("out.pdf", "old")
    out, err = almosttree("draw", "-", "-o", "out.pdf", input="from,to\na,b\n", status=1)
    assert "proved optimal" in out
    assert re.fullmatch(r"almosttree: cannot write out.pdf: .*Error: no luck\n", err)
    assert (almosttree.folder / "out.pdf").read_text() == "old"


def test_an_output_that_cannot_be_written_is_refused_first(run):
    assert "there is no folder" in run.refuses("draw", "gone.csv", "-o", "x/a.gv")
    file = run.save("a.gv", STYLED)
    assert "overwrite" in run.refuses("draw", file, "-o", "./a.gv", status=2)


def test_a_chord_diagram_that_ignores_the_weights_says_so(run):
    file = run.save("a.csv", "from,to,weight\na,b,1\nb,c,5\n")
    words = "draw", file, "-o", "a.svg", "--style", "chord"
    assert "equally wide; --weight weight" in run(*words)[1]
    assert "ignores the widths; --weight weight" in run(*words, "--width-by", "weight")[1]
    assert run(*words, "--weight", "weight")[1] == ""
