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


AT_EVERY_LOCK = """
import io, os, signal, sys, threading
import networkx as nx
import nx_almosttree as nxa

G = nx.disjoint_union_all(nx.random_regular_graph(4, 100, seed) for seed in range({blocks}))
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.stderr = io.StringIO()  # for the bar

def interrupt_with_a_lock_just_taken(frame, event, function):
    global locks_to_let_pass
    if event == "c_return" and function.__name__ in ("acquire", "__enter__"):
        if frame.f_globals["__name__"] in ("threading", "concurrent.futures._base"):
            locks_to_let_pass -= 1
            if locks_to_let_pass < 0:
                sys.setprofile(None)
                signal.raise_signal(signal.SIGINT)

outcomes = set()
for locks_to_let_pass in range(30):
    try:
        sys.setprofile(interrupt_with_a_lock_just_taken)
        nxa.book_drawing(G, time_limit=None, workers=2, progress={bar})
    except BaseException as error:
        outcomes.add(type(error).__name__)
    for thread in set(threading.enumerate()) - {{threading.current_thread()}}:
        thread.join(30)
        if thread.is_alive():
            os._exit(1)  # a normal exit would wait for it
print(*outcomes, signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


@pytest.mark.parametrize(("blocks", "bar"), [(1, None), (2, None), (1, True)])
def test_no_moment_of_ctrl_c_leaves_a_thread_waiting_for_ever(run_python, blocks, bar):
    assert run_python(AT_EVERY_LOCK.format(blocks=blocks, bar=bar)) == "KeyboardInterrupt True\n"
