"""Merged cells and formulas count by what a spreadsheet program shows."""

import io
import re
import zipfile

import networkx as nx
import pytest

TREE = [["Ties"], ["from", "to", "kind"], ["a", "b", "x"], [None, "c"], ["d", "e", "y"]]


def rewritten(data, *changes):
    old, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in changes if re.search("sheet1|workbook.xml$", name) else []:
                text = re.sub(pattern, replacement, text)
            new.writestr(name, text)
    return file.getvalue()


def merging(*ranges):
    cells = "".join(f'<mergeCell ref="{one}"/>' for one in ranges)
    return "</sheetData>", f"</sheetData><mergeCells>{cells}</mergeCells>"


PREFIXES = [
    (r'<worksheet xmlns="', '<worksheet xmlns:x="'),
    (r"(?s)<worksheet.*", lambda sheet: re.sub(r"<(/?)(?=\w)", r"<\1x:", sheet[0])),
]


@pytest.mark.parametrize("more", [[], PREFIXES], ids=["plain", "prefixes"])
def test_a_merged_value_counts_in_each_of_its_rows(read_text, workbook, more):
    data = rewritten(workbook(sheet=TREE), merging("A1:C1", "A3:A4", "C3:C4"), *more)
    assert list(read_text(data).edges(data="kind")) == [
        *[("a", "b", "x"), ("a", "c", "x"), ("d", "e", "y")]
    ]


def test_a_vast_merged_range_costs_only_the_cells_that_there_are(read_text, workbook):
    data = rewritten(workbook(sheet=TREE), merging("C3:XFD1048576"))
    assert {kind for *_, kind in read_text(data).edges(data="kind")} == {"x"}


MATRIX = [["", "a", "b"], ["a", 0, "=1+1"], ["b", 2, 0]]
NO_VALUE = r"<v ?/>|<v></v>"


@pytest.mark.parametrize("changes", [[], PREFIXES, [(NO_VALUE, "<v>0</v>")], [(NO_VALUE, "")]])
def test_a_formula_that_was_never_computed_is_refused(read_text, workbook, changes):
    with pytest.raises(nx.NetworkXError, match=r"cell C2 of sheet .* formula with no saved value"):
        read_text(rewritten(workbook(sheet=MATRIX), *changes))


@pytest.mark.parametrize(("value", "more"), [(2, []), (0, [('fullCalcOnLoad="1"', "")])])
def test_a_computed_formula_counts_by_its_value(read_text, workbook, value, more):
    G = read_text(rewritten(workbook(sheet=MATRIX), (NO_VALUE, f"<v>{value}</v>"), *more))
    assert G.has_edge("a", "b") == bool(value)
