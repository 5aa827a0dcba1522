"""The gallery's scripts and recipes run, and the manual's links lead somewhere."""

import math
import re
import runpy
import shutil
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"
RECIPES = ["with_igraph.py", "with_pycirclize.py"]
JOBS = sorted({script.name for script in EXAMPLES.glob("*.py")} - {*RECIPES})


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a script beside its data, check its pictures, and return its variables."""
    from matplotlib import pyplot

    def run(script):
        variables = runpy.run_path(script)
        pictures = list(tmp_path.glob("*.svg"))
        assert pictures
        for picture in pictures:
            assert ElementTree.parse(picture).findall(".//{*}path")
            assert f"](../images/{picture.name})" in (EXAMPLES / "README.md").read_text("utf-8")
        return variables

    shutil.copytree(EXAMPLES, tmp_path, ignore=shutil.ignore_patterns("*.svg"), dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    yield run
    pyplot.close("all")


@pytest.mark.parametrize("script", JOBS)
def test_each_job_draws_a_proved_picture(run, script):
    assert run(script)["drawing"].is_optimal


def test_new_nodes_leave_the_old_ones_in_order(run):
    variables = run("new_nodes.py")
    old, new = variables["last_week"].order, variables["drawing"].order
    assert [node for node in new if node in old] == [node for node in old if node in new]
    assert {*new} - {*old} == {"reviews", "refunds"}


def test_igraph_plots_the_vertices_in_our_order(run):
    variables = run("with_igraph.py")
    order = list(variables["drawing"].order)
    [vertices] = variables["ax"].findobj(lambda artist: type(artist).__name__ == "VertexCollection")
    angles = [math.atan2(y, x) for x, y in vertices.get_offsets()]
    plotted = sorted(order, key=lambda v: (angles[v] - angles[order[0]]) % math.tau)
    assert plotted == order != sorted(order)


def test_pycirclize_plots_the_sectors_in_our_order(run):
    variables = run("with_pycirclize.py")
    sectors = sorted(variables["circos"].sectors, key=lambda sector: sector.deg_lim)
    plotted = [sector.name for sector in sectors]
    assert plotted == list(variables["drawing"].order) != variables["regions"]


def relative_links(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    return re.findall(r"\]\((?!https?:)([^)#]+)", text)


def test_links_lead_to_files_of_the_repository():
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    links = [page.parent / link for page in pages for link in relative_links(page)]
    assert links
    # The tests of a wheel have the manual beside them, but not the source that it links to.
    in_manual = [link for link in links if link.resolve().is_relative_to(ROOT.resolve() / "docs")]
    to_check = links if (ROOT / "nx_almosttree").exists() else in_manual
    assert [link for link in to_check if not link.exists()] == []


def test_the_description_of_the_package_needs_no_file_beside_it():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert relative_links(ROOT / project["readme"]) == []
