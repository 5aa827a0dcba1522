"""solve and stats, as a person or a script meets them."""

import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import nx_almosttree as nxa

SAMPLES = sorted((Path(__file__).parents[1] / "readers" / "samples").iterdir())
TOO_HARD = nx.random_regular_graph(4, 120, seed=1)


def test_help_has_examples_and_loads_nothing_heavy(almosttree):
    almosttree.environment["PYTHONPROFILEIMPORTTIME"] = "1"
    out, imports = almosttree("--help")
    assert "almosttree draw network.gv -o network.svg" in out
    loaded = {line.split("|")[-1].strip() for line in imports.splitlines()}
    assert "nx_almosttree._cli" in loaded
    assert loaded.isdisjoint({"numpy", "graphviz", "pygraphviz", "pysat", "tqdm", "distributed"})


def test_the_module_is_the_command():
    words = [sys.executable, "-m", "nx_almosttree", "--version"]
    assert subprocess.check_output(words, text=True) == f"almosttree {nxa.__version__}\n"


def test_stats_reads_every_format(run):
    records = run.records("stats", *SAMPLES)
    assert [record.pop("file") for record in records] == list(map(str, SAMPLES))
    assert records == [nxa.almost_tree_stats(nxa.read_graph(path))._asdict() for path in SAMPLES]


def test_tables_as_people_save_them_give_one_graph(run):
    clean = "source,target\nZoë,007\n007,7\n7,NA\nNA,Zoë\n"
    forms = [clean.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")]
    forms.append(("Title;\r\r# note\r" + clean.replace(",", " ; ").replace("\n", "\r")).encode())
    forms.append("w\tTO\tFrom\n1\t007\tZoë\n1\t7\t007\n\n1\tNA\t7\n1\tZoë\tNA".encode())
    forms.append(clean.removeprefix("source,target\n").encode())
    for index, form in enumerate(forms):
        (run.folder / f"{index}.CSV").write_bytes(form)
    records = run.records("solve", *(f"{index}.CSV" for index in range(len(forms))))
    assert [record | {"file": ""} for record in records] == [records[0] | {"file": ""}] * len(forms)
    assert sorted(records[0]["order"]) == ["007", "7", "NA", "Zoë"]


def test_the_reading_options_reach_the_reader(almosttree):
    table = "day:case:by\n1:x:y\n2:z:y\n"
    _, err = almosttree("stats", "-", "--delimiter", ":", input=table, status=1)
    assert "standard input, line 1: " in err
    assert "--source and --target" in err
    out, _ = almosttree("stats", "-", "--delimiter=:", "--source=by", "--target=2", input=table)
    assert out.startswith("standard input: 3 nodes, 2 edges\n")


def test_the_options_for_the_graph_reach_the_reader(run):
    def size(*words):
        (record,) = run.records("stats", *words)
        return record["nodes"], record["edges"]

    table = run.save("a.csv", "from,to\na,b\nb,a\na,a\nb,c\n")
    assert (size(table), size(table, "--simple")) == ((3, 4), (3, 2))
    assert size(table, "--nodes", run.save("n.csv", "id,age\na,1\nd,2\n")) == (4, 4)
    matrix = run.save("m.csv", ",a,b,c\na,1,0.2,-0.7\nb,0.2,1,0.5\nc,-0.7,0.5,1\n")
    assert size(matrix, "--threshold", 0.5) == (3, 2)
    assert run("draw", table, "--directed", "-o", "-")[0].startswith("digraph")


def test_an_invisible_edge_is_measured_but_not_drawn(run):
    file = run.save("a.gv", "graph { a -- b -- c -- d -- a -- c; b -- d [style=invis] }")
    out, err = run("solve", file)
    assert out.startswith("a.gv: 0 crossings")
    assert "invis" in err
    assert run.records("stats", file)[0]["edges"] == 6


@pytest.mark.parametrize(
    ("pages", "minimize", "value"), [(1, "crossings", 5), (2, "crossed-edges", 2)]
)
def test_json_holds_a_drawing_that_recounts(run, pages, minimize, value):
    file = run.save("k5.csv", nx.complete_graph(5))
    (record,) = run.records("solve", file, "--pages", pages, "--minimize", minimize)
    page_of = {(u, v): page for u, v, page in record["page_of"]}
    recount = nxa.drawing_from_order(nx.Graph(list(page_of)), record["order"], page_of)
    assert (record["nodes"], record["edges"], len(page_of)) == (5, 10, 10)
    assert (recount.crossings, recount.crossed_edges) == (
        record["crossings"],
        record["crossed_edges"],
    )
    assert record[record["minimize"]] == record["lower_bound"] == value
    assert record["is_optimal"] is True


def test_plain_output_says_what_is_proved_and_what_to_do(almosttree):
    easy = almosttree.save("easy.csv", "from,to\na,b\nb,a\nb,c\n")
    hard = almosttree.save("hard.csv", TOO_HARD)
    out, err = almosttree("solve", easy, "--time-limit", "0", hard)
    assert out.startswith("easy.csv: 0 crossings on one page, proved optimal\n")
    for words in "drawn: 1", "not proved optimal", "a gap of", "--time-limit", "--solver quick":
        assert words in out
    assert err == ""  # No progress bar in a pipe.


def test_a_bad_file_is_one_line_and_stops_no_other(run):
    good, bad = run.save("good.csv", "a,b\n"), run.save("bad.gml", "graph [\n?]")
    for command in "solve", "stats":
        out, err = run(command, bad, "gone.gv", good, ".", "--json", status=1)
        assert out.count("\n") == out.count('"file": "good.csv"') == 1
        first, second, third = (line for line in err.splitlines() if ": note: " not in line)
        assert first.startswith("almosttree: bad.gml, line 2: is not valid GML")
        assert second == "almosttree: gone.gv: no such file or directory"
        assert third.startswith("almosttree: .: ")


def test_a_kernel_too_large_for_the_solver_is_one_line(run):
    file = run.save("hard.csv", TOO_HARD)
    _, err = run("solve", file, "--solver", "exhaustive", status=1)
    assert err.startswith("almosttree: hard.csv: ")
    assert err.count("\n") == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("solve a.csv --time-limit nan", "0 or more"),
        ("solve a.csv --workers 0", "1 or more"),
        ("solve a.csv --solver best", "one of auto"),
        ("solve a.csv --time 3", "unrecognized"),
        ("stats - -", "only once"),
        ("solve - --nodes -", "only once"),
        ("solve a.csv --sort-by x --order b.txt", "use one of them"),
        ("solve a.csv --group-by x --solver triangle", "cannot keep groups together"),
        ("draw a.csv -o a.svg --width 3", "pixels"),
        ("draw a.csv -o a.svg --style arc --clockwise", "is a line"),
        ("draw a.csv -o a.svg --start-angle nan", "finite"),
        ("stats a.csv --source x", "both the source and the target"),
        ("draw a.csv -o a.jpg", "must end in .svg"),
        ("draw a.csv -o a.svg --pages 2 --style blocks", "one page only"),
    ],
)
def test_a_bad_call_is_refused_before_any_file_is_read(run, call, cause):
    assert cause in run.refuses(*call.split(), status=2)


def test_names_cannot_steer_the_terminal_or_break_its_encoding(almosttree):
    almosttree.environment["PYTHONIOENCODING"] = "ascii"
    out, _ = almosttree("solve", almosttree.save("a.csv", "from,to\n\x1b[2J,é\u202e\n"))
    assert r"\x1b[2J" in out
    assert r"\xe9\u202e" in out


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe as another error")
def test_a_closed_pipe_ends_the_command_quietly_and_costs_no_picture(almosttree):
    read_end, write_end = os.pipe()
    os.close(read_end)
    process = almosttree.start(
        "draw", almosttree.save("a.csv", "from,to\na,b\n"), "-o", "a.gv", stdout=write_end
    )
    os.close(write_end)
    assert almosttree.finish(process, status=141) == (None, "")
    assert (almosttree.folder / "a.gv").exists()


@pytest.mark.parametrize("call", ["solve hard.csv next.csv", "draw hard.csv -o out.gv"])
def test_a_terminal_shows_both_bounds_and_ctrl_c_gives_the_best_so_far(almosttree, call):
    termios = pytest.importorskip("termios")
    almosttree.save("hard.csv", TOO_HARD)
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    process = almosttree.start(*call.split(), "--time-limit", "none", stderr=terminal)
    try:
        shown = b""
        while b"best found" not in shown and select.select([screen], [], [], 60)[0]:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        out, _ = almosttree.finish(process, status=130)
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert b"at least" in shown
    assert "not proved optimal" in out
    assert "best drawing so far" in out
    assert (almosttree.folder / "out.gv").exists() == call.startswith("draw")
