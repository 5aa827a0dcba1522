"""--weight and --gap, and the flags with which verify checks a certificate's problem."""

import json

import networkx as nx
import pytest

# The cheapest two edges with no common end are a-b and c-d, which the file's order does not cross.
FLOWS = "from,to,flow\na,b,0.5\na,c,2\na,d,3\nb,c,4\nb,d,5\nc,d,1.5\n"
TEAMS = "id,team,floor,age\na,x,1,4\nb,x,2,3\nc,y,1,2\nd,y,2,1\n"


def test_the_cost_is_minimised_printed_and_taken_back(run):
    file = run.save("k4.csv", FLOWS)
    out, err = run("solve", file, "--weight", "flow")
    assert (out.splitlines()[0], err) == ("k4.csv: a cost of 0.75 on one page, proved optimal", "")
    (record,) = run.records("solve", file, "--weight", "flow")
    expected = {"weight": "flow", "cost": 0.75, "lower_bound": 0.75, "gap": 0, "crossings": 1}
    assert record.items() >= expected.items()
    run.save("best.json", json.dumps(record | {"cost": 0}))
    (again,) = run.records("solve", file, "--order", "best.json")
    assert (again["weight"], again["cost"], again["order"]) == ("flow", 0.75, record["order"])


def test_weights_that_are_not_used_get_one_line(run):
    _, err = run("solve", run.save("k4.csv", FLOWS.replace("flow", "Value")))
    assert err.count("\n") == 1
    assert "has weights, which the order ignores; --weight " in err
    assert run("solve", run.save("even.csv", "from,to,weight\na,b,2\nb,c,2\n"))[1] == ""


def test_a_bad_weight_is_one_line(run):
    file = run.save("k4.csv", FLOWS.replace("1.5", "lots"))
    assert "'lots', which is no number" in run.refuses("solve", file, "--weight", "flow")
    assert "no edge has the attribute 'size'" in run.refuses("solve", file, "--weight", "size")


def test_rounded_weights_are_named_as_the_cause_of_the_gap(run):
    file = run.save("k4.csv", FLOWS.replace("0.5", "0.123456789012345"))
    out, _ = run("solve", file, "--weight", "flow", "--time-limit", "none")
    assert "not proved optimal" in out
    assert "With them rounded, this is optimal." in out


def test_a_gap_is_a_share_or_a_percentage(run):
    file = run.save("hard.csv", nx.random_regular_graph(6, 60, seed=1))
    words = "solve", file, "--time-limit", "none", "--gap"
    out, _ = run(*words, "60%")
    assert "%.\n  That is within --gap.\n" in out
    assert run(*words, "0.6")[0] == out
    for bad in "5", "-1%", "nan", "some":
        assert "such as 0.05 or 5%" in run.refuses("solve", file, f"--gap={bad}", status=2)


@pytest.mark.parametrize(
    ("solved", "other", "fault"),
    [
        ("--weight flow", "--group-by team", "other weights"),
        ("", "--weight flow", "other weights"),
        ("--group-by team", "--group-by floor", "other groups: it has the group ('a', 'b')"),
        ("--tree teams.nwk", "--sort-by age", "other groups"),
        ("--sort-by age", "--order names.txt", "another order"),
        ("--order names.txt --weight flow", "--weight flow", "another order"),
    ],
)
def test_verify_holds_a_certificate_to_the_users_own_problem(run, solved, other, fault):
    graph = run.save("k4.csv", FLOWS), "--nodes", run.save("teams.csv", TEAMS)
    run.save("teams.nwk", "((a,b),(c,d));")
    run.save("names.txt", "a\nc\nb\n")
    run("solve", *graph, *solved.split(), "--certificate", "a.json")
    assert ("its author's" in run("verify", "a.json", *graph)[0]) == bool(solved)
    if solved:
        assert "just the weights, groups and" in run("verify", "a.json", *graph, *solved.split())[0]
    assert fault in run.refuses("verify", "a.json", *graph, *other.split())


def test_verify_needs_the_graph_to_check_a_flag(run):
    assert "graph's file" in run.refuses("verify", "a.json", "--weight", "flow", status=2)
