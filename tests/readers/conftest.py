import io

import openpyxl
import pytest

import nx_almosttree as nxa


@pytest.fixture
def read_text():
    def read_text(content, name="t.txt", **options):
        file = io.BytesIO(content if isinstance(content, bytes) else content.encode())
        file.name = name
        return nxa.read_graph(file, **options)

    return read_text


@pytest.fixture
def edges_of(read_text):
    """The edges as sorted text, each with its ends sorted, and then the nodes that have none."""

    def edges_of(content, name="t.txt", **options):
        G = read_text(content, name, **options)
        edges = sorted("-".join(sorted(map(str, edge))) for edge in G.edges())
        return " ".join(edges + sorted(str(node) for node in G if not G.degree(node)))

    return edges_of


@pytest.fixture
def workbook():
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        file = io.BytesIO()
        book.save(file)
        return file.getvalue()

    return workbook
