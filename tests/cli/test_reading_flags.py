"""The command says how it read a file, in flags that it takes again."""

import re
import shlex


def test_the_flags_in_the_note_can_be_pasted(run):
    file = run.save("herd.txt", "id;Sire ID;Dam ID\n1;-1;-1\n2;-;-\n3;1;2\n")
    out, err = run("solve", file, "--json")
    flags = shlex.split(re.search("read with (.*); its first edges are '1' to '3'", err)[1])
    assert run("solve", file, "--json", *flags) == (out, "")


def test_stats_always_says_how_it_read(run):
    file = run.save("a.csv", "from,to,kg\na,b,1\nb,c,2\n")
    assert run("solve", file, "--weight", "kg")[1] == ""
    out, err = run("stats", file, "--weight", "kg", "--strongest", "1")
    assert "3 nodes, 1 edge" in out
    assert "read with --format csv --delimiter , --header --source from --target to" in err


def test_suspect_groups_are_noted_and_a_dropped_node_stays_out(run):
    run.save("n.csv", "id,ward\na,North\nb,north\nc,Unknown\nd,South\n")
    words = "solve", run.save("a.csv", "from,to\na,b\nc,d\n"), "--nodes", "n.csv"
    err = run(*words, "--group-by", "ward")[1]
    assert "'North' and 'north'" in err
    assert "use --missing Unknown" in err
    (record,) = run.records(*words, "--group-by", "ward", "--missing", "Unknown", "--drop", "d")
    assert sorted(record["order"]) == list("abc")
    assert sorted(group["label"] for group in record["groups"]) == ["North", "north"]


def test_a_node_is_dropped_by_the_label_that_its_row_gives_it(run):
    words = "solve", run.save("m.csv", "0,1,2\n1,0,3\n2,3,0\n"), "--key", "row"
    assert "--nodes" in run.refuses(*words, status=2)
    (record,) = run.records(*words, "--nodes", run.save("n.csv", "x\ny\nz\n"), "--drop", "x")
    assert (sorted(record["labels"]), record["edges"]) == (["y", "z"], 1)
