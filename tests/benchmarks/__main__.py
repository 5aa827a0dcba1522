"""Set nx-almosttree beside its peers, and print the tables of docs/benchmarks.md.

    pip install -e ".[benchmark]"
    python tests/benchmarks                      # the Topology Zoo and SNDlib, from topohub
    python tests/benchmarks FILE... --sample 200 --only reach --plot reach.svg

A FILE is any graph file, or a .jsonl[.gz] with a graph a line: {"name", "n", "edges"}, and perhaps
"groups", a label for each node. bench_sets.py says what `--only sets` reads.
Run it when the machine is otherwise idle.
"""

import argparse
import os
import platform
from pathlib import Path

from bench_constraints import given_order, groups
from bench_graphs import OBJECTIVES, load_cases
from bench_proofs import certificates, classics, each, reach, time_to_proof
from bench_quality import quality
from bench_scale import scale
from bench_sets import sets

import nx_almosttree as nxa

PARTS = {
    "quality": quality,
    "proof": time_to_proof,
    "reach": reach,
    "groups": groups,
    "order": given_order,
    "certificates": certificates,
    "classics": classics,
    "scale": scale,
    "each": each,
    "sets": sets,
}


def main():
    parser = argparse.ArgumentParser(
        "python tests/benchmarks",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="any graph files")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS)[:-2])
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=list(OBJECTIVES))
    parser.add_argument("--match", default="", metavar="REGEX", help="names to take from .jsonl")
    parser.add_argument("--sample", type=int, metavar="N", help="take N graphs, evenly over k")
    parser.add_argument("--seed", type=int, default=0, help="for the sample (default: 0)")
    parser.add_argument("--min-k", type=int, default=2, help="leave out the graphs below this")
    parser.add_argument("--max-k", type=int, help="leave out the graphs above this")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds (default: 10)")
    parser.add_argument(
        "--peer-limit", type=float, default=30, help="seconds for circo (default: 30)"
    )
    parser.add_argument("--plot", type=Path, help="where to plot the share proved against k")
    options = parser.parse_args()

    cases = load_cases(options) if set(options.only) - {"classics", "scale", "sets"} else []
    print(
        f"nx-almosttree {nxa.__version__}, Python {platform.python_version()}, "
        f"{os.cpu_count()} cores, {len(cases)} graphs, {options.time_limit:g} s a graph"
    )
    for part in options.only:
        PARTS[part](cases, options)


if __name__ == "__main__":
    main()
