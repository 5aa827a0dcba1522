import pytest

SCRIPT = """
import signal, threading
import networkx as nx
import nx_almosttree as nxa

G = nx.disjoint_union_all(nx.random_regular_graph(4, 600, seed) for seed in range({blocks}))
# The solve never ends, so it does not matter when the signal comes.
timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
signal.signal(signal.SIGINT, signal.default_int_handler)

def progress(lower, upper):
    if timer.ident is None:
        timer.start()

try:
    nxa.book_drawing(G, {pages}, time_limit=None, workers={workers}, progress=progress)
except KeyboardInterrupt as interrupt:
    drawing = interrupt.drawing
    recounted = nxa.drawing_from_order(G, drawing.order, drawing.page_of)
    print(drawing.is_optimal, recounted.crossings == drawing.crossings)
"""


@pytest.mark.parametrize(("pages", "workers", "blocks"), [(1, 1, 1), (2, 2, 1), (1, 2, 3)])
def test_ctrl_c_ends_an_endless_solve_and_keeps_the_best_drawing(
    run_python, pages, workers, blocks
):
    assert run_python(SCRIPT.format(pages=pages, workers=workers, blocks=blocks)) == "False True\n"
