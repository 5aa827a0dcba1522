"""draw writes the picture whole, through whichever Graphviz there is."""

import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rendered import Picture

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "surfnet.csv"
STYLED = 'digraph { a [label="<A> & \\"B\\"", shape=box, color=red]; a -> b [color=blue] }'


def groups(svg, kind):
    return ElementTree.parse(svg).findall(f".//{{*}}g[@class='{kind}']")


def test_the_example_is_proved_and_the_picture_has_that_many_crossings(almosttree):
    (record,) = almosttree.records("draw", EXAMPLE, "-o", "out.svg", "--time-limit", 100)
    assert record["is_optimal"]
    picture = Picture((almosttree.folder / "out.svg").read_bytes())
    assert record["crossings"] == len(picture.crossings()) > 0


@pytest.mark.parametrize("path", [os.environ["PATH"], ""], ids=["PATH", "wheel"])
def test_labels_colours_and_shapes_reach_every_kind_of_picture(almosttree, path):
    almosttree.environment["PATH"] = path
    for name, magic in ("a.SVG", b"<?xml"), ("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"):
        almosttree("draw", "-", "-o", name, input=STYLED)
        assert (almosttree.folder / name).read_bytes().startswith(magic)
    svg = almosttree.folder / "a.SVG"
    assert '<A> & "B"' in ElementTree.parse(svg).getroot().itertext()
    assert any(node.findall(".//{*}polygon[@stroke='red']") for node in groups(svg, "node"))
    assert groups(svg, "edge")[0].findall(".//{*}path[@stroke='blue']")


def test_standard_output_holds_the_dot_alone(almosttree):
    out, err = almosttree("draw", "-", "-o", "-", "--style", "arc", "--json", input="a,b\nb,c\n")
    assert re.fullmatch(r"graph.*nop2.*\}\n", out, re.S)
    assert json.loads(err)["nodes"] == 3


def test_without_graphviz_dot_is_written_and_the_rest_says_how_to_get_it(almosttree):
    almosttree.environment["PATH"] = ""
    almosttree.hide("pygraphviz")
    table, dot = almosttree.save("a.csv", "a,b\n"), almosttree.save("a.gv", STYLED)
    almosttree("draw", table, "-o", "out.gv")
    assert "nop2" in (almosttree.folder / "out.gv").read_text()
    for call in ("draw", table, "-o", "out.svg"), ("stats", dot):
        assert "pip install 'nx-almosttree[graphviz]'" in almosttree(*call, status=1)[1]


@pytest.mark.skipif(os.name != "posix", reason="stands a script in for dot")
def test_a_failure_leaves_the_old_picture_and_still_gives_the_result(almosttree):
    almosttree.save("dot", "#!/bin/sh\necho '<svg'; echo 'Error: no luck' >&2; exit 1\n")
    (almosttree.folder / "dot").chmod(0o755)
    almosttree.environment["PATH"] = str(almosttree.folder)
    almosttree.save("out.svg", "old")
    out, err = almosttree("draw", "-", "-o", "out.svg", input="a,b\n", status=1)
    assert "proved optimal" in out
    assert err == "almosttree: Graphviz could not make out.svg: Error: no luck\n"
    assert (almosttree.folder / "out.svg").read_text() == "old"


def test_an_output_that_cannot_be_written_is_refused_first(almosttree):
    assert "there is no folder" in almosttree("draw", "gone.csv", "-o", "x/a.gv", status=1)[1]
    file = almosttree.save("a.gv", STYLED)
    assert "overwrite" in almosttree("draw", file, "-o", "./a.gv", status=2)[1]
