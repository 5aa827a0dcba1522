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


def test_stats_reads_every_format(almosttree):
    records = almosttree.records("stats", *SAMPLES)
    assert [record.pop("file") for record in records] == list(map(str, SAMPLES))
    assert records == [nxa.almost_tree_stats(nxa.read_graph(path))._asdict() for path in SAMPLES]


def test_tables_as_people_save_them_give_one_graph(almosttree):
    clean = "source,target\nZoë,007\n007,7\n7,NA\nNA,Zoë\n"
    forms = [clean.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")]
    forms.append(("Title;\r\r# note\r" + clean.replace(",", " ; ").replace("\n", "\r")).encode())
    forms.append("w\tTO\tFrom\n1\t007\tZoë\n1\t7\t007\n\n1\tNA\t7\n1\tZoë\tNA".encode())
    forms.append(clean.removeprefix("source,target\n").encode())
    for index, form in enumerate(forms):
        (almosttree.folder / f"{index}.CSV").write_bytes(form)
    records = almosttree.records("solve", *(f"{index}.CSV" for index in range(len(forms))))
    assert [record | {"file": ""} for record in records] == [records[0] | {"file": ""}] * len(forms)
    assert sorted(records[0]["order"]) == ["007", "7", "NA", "Zoë"]


def test_the_reading_options_reach_the_reader(almosttree):
    table = "day:case:by\n1:x:y\n2:z:y\n"
    _, err = almosttree("stats", "-", "--delimiter", ":", input=table, status=1)
    assert "standard input, line 1: " in err
    assert "--source and --target" in err
    out, _ = almosttree("stats", "-", "--delimiter=:", "--source=by", "--target=2", input=table)
    assert out.startswith("standard input: 3 nodes, 2 edges\n")


@pytest.mark.parametrize(
    ("pages", "minimize", "value"), [(1, "crossings", 5), (2, "crossed-edges", 2)]
)
def test_json_holds_a_drawing_that_recounts(almosttree, pages, minimize, value):
    file = almosttree.save("k5.csv", nx.complete_graph(5))
    (record,) = almosttree.records("solve", file, "--pages", pages, "--minimize", minimize)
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
    easy = almosttree.save("easy.csv", "a,b\nb,a\nb,c\n")
    hard = almosttree.save("hard.csv", TOO_HARD)
    out, err = almosttree("solve", easy, "--time-limit", "1", hard)
    assert out.startswith("easy.csv: 0 crossings on one page, proved optimal\n")
    for words in "each counted and drawn: 1", "not proved optimal", "a gap of", "--time-limit":
        assert words in out
    assert err == ""  # No progress bar in a pipe.


def test_a_bad_file_is_one_line_and_stops_no_other(almosttree):
    good, bad = almosttree.save("good.csv", "a,b\n"), almosttree.save("bad.gml", "graph [\n?]")
    for command in "solve", "stats":
        out, err = almosttree(command, bad, "gone.gv", good, ".", "--json", status=1)
        assert out.count("\n") == out.count('"file": "good.csv"') == 1
        first, second, third = err.splitlines()
        assert first.startswith("almosttree: bad.gml, line 2: is not valid GML")
        assert second == "almosttree: gone.gv: no such file or directory"
        assert third.startswith("almosttree: .: ")


def test_a_kernel_too_large_for_the_solver_is_one_line(almosttree):
    file = almosttree.save("hard.csv", TOO_HARD)
    _, err = almosttree("solve", file, "--solver", "exhaustive", status=1)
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
        ("stats a.csv --source x", "both the source and the target"),
        ("draw a.csv -o a.jpg", "must end in .svg"),
        ("draw a.csv -o a.svg --pages 2 --style blocks", "one page only"),
    ],
)
def test_a_bad_call_is_refused_before_any_file_is_read(almosttree, call, cause):
    out, err = almosttree(*call.split(), status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_names_cannot_steer_the_terminal_or_break_its_encoding(almosttree):
    almosttree.environment["PYTHONIOENCODING"] = "ascii"
    out, _ = almosttree("solve", almosttree.save("a.csv", "from,to\n\x1b[2J,é\u202e\n"))
    assert r"\x1b[2J" in out
    assert r"\xe9\u202e" in out


def test_a_closed_pipe_ends_the_command_quietly(almosttree):
    read_end, write_end = os.pipe()
    os.close(read_end)
    process = almosttree.start("stats", almosttree.save("a.csv", "a,b\n"), stdout=write_end)
    os.close(write_end)
    assert almosttree.finish(process, status=141) == (None, "")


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
