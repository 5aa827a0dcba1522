"""The commands, their flags and their help. A flag that is not given leaves no value."""

import argparse
import re
from typing import Any, NoReturn

import nx_almosttree as nxa
from nx_almosttree._readers.formats import FORMATS

from .terminal import printable

_SUMMARIES = {
    "draw": "write a picture of the best drawing",
    "solve": "find each file's best drawing, and say whether it is proved",
    "stats": "measure how close each graph is to a tree",
    "verify": "check a certificate, and say what it proves",
}
_EXAMPLES = {
    "draw": """\
  almosttree draw network.gv -o network.svg
  almosttree draw mail.csv --nodes staff.csv --group-by team -o mail.html
  almosttree draw cases.gml --sort-by onset --style arc --pages 2 -o cases.pdf""",
    "solve": """\
  almosttree solve *.gml --pages 2 --minimize crossed-edges --json
  almosttree solve network.graphml --time-limit 3600 --json > best.json
  almosttree draw network.graphml --order best.json -o best.png""",
    "stats": """\
  almosttree stats *.csv""",
    "verify": """\
  almosttree solve network.gml --certificate proof.json.gz
  almosttree verify proof.json.gz network.gml
  almosttree verify theirs.json network.gml --group-by team --weight flow""",
}
_EXIT_STATUS = """\
exit status: 0 with an answer, proved or not; 1 for a bad file or certificate;
2 for a bad call; 130 after Ctrl-C, which gives the best drawing so far"""
_FILE_HELP = "a graph file or edge table, gzipped or not; - is standard input"


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            # An abbreviation that works today would stand in the way of tomorrow's option.
            allow_abbrev=False,
            argument_default=argparse.SUPPRESS,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            **settings,
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")


def make_parsers() -> tuple[Parser, dict[str, Parser]]:
    """Return the parser of the whole line, and by name that of each command."""
    parser = Parser(
        prog="almosttree",
        description="Draw a network on a circle, or on two pages, with the fewest crossings,\n"
        "and prove that no drawing has fewer.",
        epilog="\n".join(["examples:", *_EXAMPLES.values(), "", _EXIT_STATUS]),
    )
    parser.add_argument("--version", action="version", version=f"almosttree {nxa.__version__}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def add_command(name: str, operands: str) -> Parser:
        return commands.add_parser(
            name,
            prog=f"almosttree {name}",
            usage=f"%(prog)s {operands} [options]",
            help=_SUMMARIES[name],
            description=f"{_SUMMARIES[name].capitalize()}.",
            epilog=f"examples:\n{_EXAMPLES[name]}\n\n{_EXIT_STATUS}",
        )

    draw = add_command("draw", "FILE -o OUT")
    solve = add_command("solve", "FILE...")
    stats = add_command("stats", "FILE...")
    verify = add_command("verify", "CERTIFICATE [FILE]")
    draw.add_argument("files", nargs=1, metavar="FILE", help=_FILE_HELP)
    _add_picture_flags(draw)
    for command in solve, stats:
        command.add_argument("files", nargs="+", metavar="FILE", help=_FILE_HELP)
    verify.add_argument("certificate", metavar="CERTIFICATE", help="as --certificate wrote it")
    verify.add_argument("files", nargs="*", metavar="FILE", help="the graph that it must be about")
    stats.add_argument("--weight", metavar="NAME", help="for --threshold and --strongest")
    for command in draw, solve, verify:
        command.add_argument(
            "--weight",
            metavar="NAME",
            help="an edge attribute; a crossing then costs the product of its edges' weights, "
            "and a crossed edge its weight",
        )
        _add_constraint_flags(command)
    for command in draw, solve:
        _add_solving_flags(command)
    for command in draw, solve, stats:
        command.add_argument("--json", action="store_true", help="print one JSON object a file")
    for command in commands.choices.values():
        _add_reading_flags(command)
    return parser, commands.choices


def _add_picture_flags(command: Parser) -> None:
    add = command.add_argument_group("the picture").add_argument
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="a .svg, .html, .png, .pdf, .gv or .dot file, or a .csv of positions; "
        "- writes DOT to standard output",
    )
    add(
        "--style",
        metavar="NAME",
        help="circle (the default), arc, sunburst, blocks, chord or columns",
    )
    add("--highlight", action="store_true", help="colour the edges that are crossed")
    add("--color-by", metavar="NAME", help="colour the nodes by an attribute")
    add("--size-by", metavar="NAME", help="size the nodes by an attribute that is a number")
    add("--width-by", metavar="NAME", help="likewise, the widths of the edges")
    add(
        "--edge-color-by",
        metavar="NAME",
        help="colour the edges by an attribute, or as their source or target",
    )
    add(
        "--palette",
        type=_palette,
        metavar="COLORS",
        help="for groups and categories, as red,blue or north=red,south=blue",
    )
    add("--label-by", metavar="NAME", help="label the nodes with an attribute")
    add("--title", metavar="TEXT", help="to write above the picture")
    add("--font-size", type=float, metavar="POINTS", help="of the labels (default: 10)")
    add("--no-labels", action="store_false", dest="labels", help="leave the labels out")
    add(
        "--start-angle",
        type=float,
        metavar="DEGREES",
        help="of the first node, anticlockwise from three o'clock; 90 is the top (default: 0)",
    )
    add("--clockwise", action="store_true", help="let the order run clockwise")
    add("--width", type=_positive, metavar="PIXELS", help="(default: as the labels need)")


def _add_constraint_flags(command: Parser) -> None:
    add = command.add_argument_group("groups and orders, which the optimum then obeys").add_argument
    add(
        "--group-by",
        action="append",
        metavar="NAME",
        help="keep together the nodes that share an attribute's value; repeat it to nest, "
        "outermost first; cluster stands for the file's clusters",
    )
    add(
        "--tree",
        action="append",
        metavar="FILE",
        help="keep together the leaves of each branch of a rooted tree, such as Newick; "
        "repeat it for a second tree",
    )
    add(
        "--sort-by",
        action="append",
        metavar="NAME",
        help="order the nodes by an attribute, or by label, within any groups; "
        "repeat it to break ties",
    )
    add(
        "--order",
        metavar="FILE",
        help="some or all nodes, one name a line; or what solve --json wrote, "
        "which is taken as it is, with no search",
    )


def _add_solving_flags(command: Parser) -> None:
    add = command.add_argument_group("solving").add_argument
    add("--pages", type=int, choices=[1, 2], help="(default: 1, a circle with chords)")
    add("--minimize", choices=["crossings", "crossed-edges"], help="(default: crossings)")
    add(
        "--gap",
        type=_share,
        metavar="SHARE",
        help="stop once the drawing is proved to be this close to the best, as 0.01 or 1%%",
    )
    add(
        "--time-limit",
        type=_seconds,
        metavar="S",
        help="seconds for each file, or none to wait for the proof (default: 10)",
    )
    add(
        "--solver",
        metavar="NAME",
        help="auto (the default) searches and proves; quick only searches, and gives the same "
        "drawing every time; also exhaustive, triangle or a plugin",
    )
    add("--seed", type=int, metavar="N", help="for the search (default: 0)")
    add("--workers", type=_positive, metavar="N", help="threads for each file (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="work on a Dask cluster, as tcp://127.0.0.1:8786")
    add("--certificate", metavar="OUT", help="write the proof for verify, as .json or .json.gz")


def _add_reading_flags(command: Parser) -> None:
    add = command.add_argument_group("the graph").add_argument
    add("--nodes", metavar="FILE", help="a table with one node a row, and attributes as columns")
    add("--key", metavar="COLUMN", help="its column of names, or row to match them by position")
    add("--simple", action="store_true", help="merge parallel and reversed edges, and drop loops")
    add("--directed", action="store_true", help="read a table's edges as arrows")
    add("--threshold", type=float, metavar="X", help="keep the edges of this weight or more")
    add("--strongest", type=int, metavar="N", help="keep this many edges, the heaviest")
    add("--drop", action="append", metavar="NAME", help="leave out this node; may be repeated")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")

    add = command.add_argument_group("reading, where a file leaves doubt").add_argument
    add("--format", type=str.lower, choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    add(
        "--source",
        action="append",
        metavar="COLUMN",
        help="an edge table's column, by name or number from 1; repeat it for an edge from each",
    )
    add("--target", metavar="COLUMN", help="the column of the other end")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the table has a header")
    add(
        "--missing",
        action="append",
        metavar="WORD",
        help="a cell with no value; may be repeated; with '', no other word is inferred",
    )
    add("--delimiter", metavar="CHAR", help="between the cells: a character, tab or space")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")


def _seconds(text: str) -> float | None:
    try:
        seconds = float("inf" if text.lower() == "none" else text)
    except ValueError:
        seconds = -1
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"must be seconds, 0 or more, or none, not {text!r}")
    return None if seconds == float("inf") else seconds


def _share(text: str) -> float:
    try:
        share = float(f"{text[:-1].strip()}e-2" if text.endswith("%") else text)
    except ValueError:
        share = -1
    if not 0 <= share <= 1:
        raise argparse.ArgumentTypeError(f"must be a share such as 0.05 or 5%, not {text!r}")
    return share


def _palette(text: str) -> list[str] | dict[str, str]:
    if "=" not in text:
        return [color.strip() for color in text.split(",")]
    pair = r"(.+?)=([^,=]+)(?:,|$)"  # a value may have commas in it, but a colour has none
    if re.sub(pair, "", text):
        raise argparse.ArgumentTypeError(f"must be as north=red,south=blue, not {text!r}")
    return {value.strip(): color.strip() for value, color in re.findall(pair, text)}


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return int(text)
