"""The checker takes what is sound and refuses the rest, and it needs every check that it makes."""

import ast
import gzip
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from handmade import K4, LIES, MALFORMED, SOUND, packing, plain, row, true_optimum
from handmade_merged import FORGERIES, changed

from nx_almosttree import checker

SOURCE = Path(checker.__file__).read_text("utf-8")
K4_JSON = json.dumps(SOUND["K4"]).encode()
MERGED_K4 = changed(json.loads(K4_JSON), ["parts", 0, "merged"], {"groups": [], "sequence": []})
MERGED_K4_JSON = json.dumps(MERGED_K4 | {"format": 2}).encode()
BAD_FILES = [
    ("Expecting", b""),
    ("Expecting", K4_JSON[:-1]),
    ("decode", b'{"nodes": ["\xff"]}'),
    ("nested too deeply", b"[" * 200_000),
    ("same key twice", b'{"lower_bound": 9, ' + K4_JSON[1:]),
    ("integer string", b"9" * 10_000),
    ("ended before", gzip.compress(K4_JSON)[:-9]),
    ("CRC", gzip.compress(K4_JSON)[:-8] + bytes(8)),
    ("decompressing", gzip.compress(K4_JSON)[:10] + b"\xff" * 40),
    ("unpacks to too much", gzip.compress(b" " * 2**20) * 2000),
]
# To reach these limits as they are would take seconds, so they are lowered.
LIMITS = [
    ("too large", "MOST_BYTES", 100),
    ("too many lists", "MOST_LISTS", 10),
    ("too many pairs", "MOST_LOADED_PAIRS", 2),
    ("too many forms", "MOST_FORMS", 2),
]


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_certificate_proves_its_claim_and_no_more(name):
    data = SOUND[name]
    best = true_optimum(data)
    assert checker.check(data) == (best, best if "order" in data else None)
    with pytest.raises(ValueError, match=f"prove only {best}$"):
        checker.check(data | {"lower_bound": int(best) + 1})


@pytest.mark.parametrize(
    "forgery", LIES + MALFORMED + FORGERIES, ids=lambda forgery: forgery.refusal
)
def test_a_forgery_is_refused(forgery):
    with pytest.raises(ValueError, match=forgery.refusal):
        checker.check(forgery.data)


def test_the_lies_are_lies():
    for _, data in LIES:
        assert Fraction(data["lower_bound"]) > true_optimum(data)


@pytest.mark.parametrize(("refusal", "content"), BAD_FILES, ids=[words for words, _ in BAD_FILES])
def test_a_bad_file_is_refused(refusal, content, tmp_path):
    (tmp_path / "proof").write_bytes(content)
    with pytest.raises(ValueError, match=f"cannot read the certificate: .*{refusal}"):
        checker.load(tmp_path / "proof")


@pytest.mark.parametrize(("refusal", "limit", "value"), LIMITS)
def test_a_limit_is_kept(refusal, limit, value, tmp_path, monkeypatch):
    monkeypatch.setattr(checker, limit, value)
    (tmp_path / "proof").write_bytes(MERGED_K4_JSON)
    with pytest.raises(ValueError, match=refusal):
        checker.check(checker.load(tmp_path / "proof"))


def test_data_that_holds_itself_or_shares_its_cases_is_refused(monkeypatch):
    endless = {"pair": [[0, 2], [1, 3]]}
    endless["even"] = endless["odd"] = endless
    with pytest.raises(ValueError, match="nested too deeply"):
        checker.check(plain(K4, 1, endless))
    wide = packing(row(K4))
    for _ in range(90):
        wide = endless | {"even": wide, "odd": wide}
    monkeypatch.setattr(checker, "MOST_STEPS", 10**6)
    with pytest.raises(ValueError, match="too large to check"):
        checker.check(plain(K4, 1, wide))


def is_a_check(node):
    """A call of `require`, or a `raise` under an `if`."""
    if isinstance(node, ast.If):
        return isinstance(node.body[-1], ast.Raise)
    return isinstance(node, ast.Expr) and ast.unparse(node).startswith("require(")


def checkers_without_one_check():
    """Yield the same module again and again, each time with another check switched off."""
    tree, lines = ast.parse(SOURCE), []
    for node in [node for node in ast.walk(tree) if is_a_check(node)]:
        lines.append(node.lineno)
        is_off = ast.parse(f"skipped == {node.lineno}", mode="eval").body
        if isinstance(node, ast.If):
            node.test = ast.BoolOp(ast.And(), [ast.UnaryOp(ast.Not(), is_off), node.test])
        else:
            node.value = ast.BoolOp(ast.Or(), [is_off, node.value])
    module = {"__name__": checker.__name__}
    exec(compile(ast.fix_missing_locations(tree), "checker", "exec"), module)
    for module["skipped"] in lines:
        yield module


def outcome(function, argument):
    try:
        return str(function(argument))
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def test_a_test_above_fails_whichever_check_is_removed(tmp_path):
    # The bomb is smaller here, since a checker with no limit is to meet it.
    files = [(words, content[:20_000]) for words, content in BAD_FILES if "deeply" not in words]
    files[-1] = files[-1][0], gzip.compress(b" " * 10**5)
    for index, (_, content) in enumerate([*files, ("", MERGED_K4_JSON)]):
        (tmp_path / str(index)).write_bytes(content)

    def outcomes(module):
        module["MOST_BYTES_OF_A_SMALL_GZIP"] = 10**4
        for words, data in LIES + MALFORMED + FORGERIES:
            yield words, outcome(module["check"], data)
        for index, (words, _) in enumerate(files):
            yield words, outcome(module["load"], tmp_path / str(index))
        for words, limit, value in LIMITS:
            module[limit] = value
            result = outcome(
                lambda path: module["check"](module["load"](path)), tmp_path / str(len(files))
            )
            module[limit] = getattr(checker, limit)
            yield words, result

    def passes(module):
        return all(
            text.startswith("ValueError") and words in text for words, text in outcomes(module)
        )

    believed = set()
    for module in checkers_without_one_check():
        assert not passes(module), f"no test needs the check in line {module['skipped']}"
        believed |= {
            i for i, lie in enumerate(LIES) if outcome(module["check"], lie.data)[0] == "("
        }
    module["skipped"] = None
    assert passes(module)
    assert len(believed) == len(LIES), "a lie that two checks refuse tests neither for soundness"


def test_the_file_runs_alone_on_the_standard_library(tmp_path):
    (tmp_path / "checker.py").write_text(SOURCE, "utf-8")
    (tmp_path / "good.json.gz").write_bytes(gzip.compress(K4_JSON))
    (tmp_path / "bad.json").write_text(json.dumps(LIES[2].data))

    def run(name):
        command = [sys.executable, "-I", "-S", "checker.py", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
        return done.returncode, done.stdout + done.stderr

    assert run("good.json.gz") == (0, checker.statement(SOUND["K4"]) + "\n")
    assert run("bad.json") == (
        1,
        "Not proved: part 0: the rows put more weight on links (0, 1) and (2, 3) than they cost\n",
    )
    status, words = run("missing.json")
    assert (status, words.count("\n")) == (1, 1)


def test_the_checker_has_no_floating_point():
    for node in ast.walk(ast.parse(SOURCE)):
        assert not isinstance(node, ast.Div)
        assert not isinstance(getattr(node, "value", None), float)


def test_the_statement_names_the_constraints_and_escapes_the_names():
    data = SOUND["groups"] | {"sequence": [0, 2], "nodes": ["\x1b[2J", "a\nProved", 2, "3"]}
    assert checker.statement(data).splitlines() == [
        'The graph has 4 nodes ("\\u001b[2J", "a\\nProved", 2, "3") and 4 edges.',
        'Groups: ("\\u001b[2J", "a\\nProved"), (2, "3")',
        'Listed nodes: "\\u001b[2J", 2',
        "Proved: every drawing on 1 page that keeps its 2 groups together and has its 2 listed "
        "nodes in order has at least 1 crossing.",
        "No drawing is given.",
    ]
    assert checker.statement(SOUND["K4"]).endswith("has 1, so that is the minimum.")
    assert checker.statement(SOUND["K4"] | {"lower_bound": 0}).endswith(
        "not proved to be the best."
    )


def test_the_statement_gives_the_weights_and_shortens_long_constraints():
    assert checker.statement(SOUND["tenths"]).splitlines()[1:] == [
        "Its edges weigh from 0.2 to 0.5.",
        "Proved: every drawing on 1 page has crossings that cost at least 0.06.",
        "The drawing given costs 0.06, so that is the minimum.",
    ]
    groups = [list(range(start, start + 50)) for start in range(0, 5000, 50)]
    data = SOUND["K2,3"] | {"nodes": [*range(5000)], "groups": groups, "sequence": [*range(5000)]}
    _, shown_groups, shown_order, *_ = checker.statement(data).splitlines()
    assert shown_groups.startswith("Groups: (0, 1, 2, 3, 4, 5, ...), (50, ")
    assert shown_groups.endswith("355, ...), ...")
    assert shown_order.endswith("18, 19, ...")
