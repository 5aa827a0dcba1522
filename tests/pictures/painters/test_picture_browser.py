"""The web page, used in real headless Chromium."""

import contextlib
import shutil

import networkx as nx
import pytest
from picture_graphs import good_drawing, random_drawing, written

import nx_almosttree as nxa

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
AWKWARD = [
    "</script><script>window.broken=1</script>",
    "<!--<script>",
    "<img src=x>",
    "$data &amp;",
]
NAMES = [*AWKWARD, "Zürich", "Bern", "Basel", "Chur", "Zug", "Sion"]


@pytest.fixture(scope="module")
def tab():
    if CHROMIUM is None:
        pytest.skip("needs Chromium on the PATH")
    api = pytest.importorskip("playwright.sync_api", reason="needs playwright to drive Chromium")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        with contextlib.closing(browser):
            yield browser.new_page(viewport={"width": 900, "height": 700})


@pytest.fixture
def show(tab, tmp_path):
    """Open a picture. By the end, it must have raised no error and loaded nothing else."""
    path, events = tmp_path / "picture.html", []
    listeners = {
        "request": lambda request: events.append(request.url),
        "pageerror": lambda error: events.append(error.message),
        "console": lambda message: events.append(message.text),
    }

    def show(G, drawing=None, **options):
        path.write_bytes(written(G, drawing, "html", **options))
        tab.mouse.move(0, 0)
        tab.goto(path.as_uri())
        return tab

    for event in listeners.items():
        tab.on(*event)
    yield show
    for event in listeners.items():
        tab.remove_listener(*event)
    assert set(events) == {path.as_uri()}


def towns():
    G = nx.relabel_nodes(nx.petersen_graph(), dict(enumerate(NAMES)))
    G.graph["label"] = "</title><b>"
    G.nodes[NAMES[0]]["<i>note</i>"] = "</script> & more"
    G.nodes["Chur"]["canton"] = "Graubünden"
    return G


def middle(page, index):
    box = page.locator(f"#node{index + 1} ellipse").bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def lit(page):
    return set(page.locator("#light text").all_text_contents()), page.locator(
        "#light .trace"
    ).count()


def test_pointing_lights_up_a_node_and_shows_its_attributes_as_text(show):
    G = towns()
    page = show(G)
    assert page.locator("#picture .node text").all_text_contents() == NAMES
    assert (page.title(), page.evaluate("window.broken")) == ("</title><b>", None)
    at = middle(page, 0)
    page.mouse.move(at.real, at.imag)
    assert lit(page) == ({NAMES[0], *G[NAMES[0]]}, 3)
    assert page.locator("#card h2, #card dt, #card dd").all_text_contents() == [
        NAMES[0],
        "<i>note</i>",
        "</script> & more",
    ]
    page.mouse.move(5, 5)
    assert lit(page) == (set(), 0)
    page.mouse.click(at.real, at.imag)
    page.mouse.move(5, 5)
    assert page.locator("#card").is_visible()


def test_the_keyboard_reaches_every_node(show):
    G = towns()
    page = show(G)
    page.focus("#fit")
    for key, index in (
        ("Tab", 0),
        ("Tab", 1),
        ("ArrowRight", 2),
        ("ArrowLeft", 1),
        ("Shift+Tab", 0),
        ("ArrowLeft", 9),
    ):
        page.keyboard.press(key)
        assert page.text_content("#card h2") == NAMES[index]
    assert lit(page) == ({"Sion", *G["Sion"]}, 3)
    page.keyboard.press("Escape")
    assert not page.locator("#card").is_visible()


def test_search_ignores_case_and_accents_and_looks_at_attributes(show):
    page = show(towns())
    for words, found in (
        ("zu", {"Zürich", "Zug"}),
        ("graub", {"Chur"}),
        (".*", set()),
        ("<!--", {AWKWARD[1]}),
    ):
        page.fill("#search", words)
        assert lit(page)[0] == found
    page.press("#search", "Enter")
    assert page.text_content("#card h2") == AWKWARD[1]


@pytest.mark.parametrize("nodes", [10, 700])
def test_the_wheel_zooms_about_the_pointer_and_dragging_pans(show, nodes):
    page = show(nx.cycle_graph(nodes))
    a, b = middle(page, 0), middle(page, nodes // 8)
    page.mouse.move(a.real, a.imag)
    page.mouse.wheel(0, -300)
    page.wait_for_timeout(400)
    assert abs(middle(page, 0) - a) < 2
    assert abs(middle(page, nodes // 8) - a) > 1.5 * abs(b - a)
    page.mouse.down()
    page.mouse.move(a.real - 100, a.imag + 40, steps=2)
    page.mouse.up()
    assert abs(middle(page, 0) - (a - 100 + 40j)) < 2
    page.click("#fit")
    assert abs(middle(page, nodes // 8) - b) < 1


def test_a_large_picture_lays_out_only_the_labels_that_can_be_read(show):
    page = show(nx.relabel_nodes(nx.cycle_graph(1000), "host {}".format))
    assert page.locator("#picture text:not(.culled)").count() == 0
    page.fill("#search", "host 500")
    page.press("#search", "Enter")
    page.locator("#node501 text").wait_for(state="visible")
    assert 30 < page.locator("#picture text:not(.culled)").count() < 200
    page.focus("#fit")
    page.keyboard.press("Tab")  # to a node that is far out of view
    page.locator("#node1 text").wait_for(state="visible")
    assert page.text_content("#card h2") == "host 0"


@pytest.mark.parametrize(("style", "pages"), [("circle", 2), ("arc", 2), ("sunburst", 1)])
def test_the_switch_puts_a_spot_on_each_crossing(show, style, pages):
    G = towns()
    drawing = random_drawing(G, pages, seed=1)
    page = show(G, drawing, style=style)
    plain = page.locator("#stage").screenshot()
    page.check("#mark")
    assert page.locator("#stage").screenshot() != plain
    on_edges = page.locator("#crossings path").evaluate_all("""(spots) => spots.map((spot) =>
        [...document.querySelectorAll(".crossed path")]
            .filter((edge) => edge.isPointInStroke(spot.getPointAtLength(0))).length)""")
    assert len(on_edges) == drawing.crossings > 0
    assert min(on_edges) >= 2
    assert page.locator(".crossed").count() == drawing.crossed_edges


def test_the_status_line_claims_no_more_than_is_proved():
    G = nx.complete_graph(4)
    for drawing, status in [
        (nxa.book_drawing(G), "1 crossing, proved the fewest · 4 nodes, 6 edges"),
        (nxa.drawing_from_order(G, G), "1 crossing, not proved the fewest ·"),
        (
            nxa.book_drawing(G, minimize="crossed_edges"),
            "2 crossed edges, proved the fewest ·",
        ),
        (
            good_drawing(G, 2, groups=[{0, 1}]),
            "0 crossings, proved the fewest on two pages with",
        ),
    ]:
        assert f'id="status">{status}'.encode() in written(G, drawing, "html")


def test_pointing_at_a_sector_lights_up_its_ribbons(show):
    G = towns()
    nx.set_edge_attributes(G, 2, "w")
    page = show(G, nxa.book_drawing(G, weight="w", time_limit=0), style="chord")
    x, y = page.evaluate("toScreen(data.places[4])")
    page.mouse.move(x, y + page.locator("#stage").bounding_box()["y"])
    assert lit(page)[0] == {"Zürich", *G["Zürich"]}
    assert page.locator("#light path[fill-opacity]").count() == 3
    status = page.text_content("#status")
    assert "in weighted crossings, not proved the least" in status
    assert "a gap of" in status


def test_a_name_follows_its_band(show):
    G, name = nx.cycle_graph(12), "The Northern Provinces"
    page = show(G, good_drawing(G, groups={v: name for v in G if v < 5}))
    starts = page.locator(".groups text").evaluate(
        "t => [...t.textContent].map((_, i) => t.getStartPositionOfChar(i)).map(p => [p.x, p.y])"
    )
    a, b, c = (complex(*starts[i]) for i in (0, len(name) // 2, -1))
    radius = abs(a - b) * abs(b - c) * abs(c - a) / 2 / abs(((b - a).conjugate() * (c - a)).imag)
    places = [complex(*place) for place in page.evaluate("data.places")]
    assert 5 < radius - max(abs(place - places[0]) for place in places) / 2 < 40
