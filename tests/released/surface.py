"""The public surface of the installed package, as plain data.

To pin a new release, run this file with that release installed and store what it prints.
"""

import inspect
import json
import re
import subprocess
import sys

import igraph_bridge
import nx_almosttree
from nx_almosttree import checker, plugins

HOOKS = ["almosttree_solvers", "almosttree_index_graph"]
COMMANDS = ["draw", "solve", "stats", "verify"]


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(cls):
    fields = getattr(cls, "__annotations__", {})
    return sorted(name for name in {*vars(cls), *fields} if not name.startswith("_"))


def python_surface():
    signatures, classes = {}, {}
    for module in (nx_almosttree, plugins, checker, igraph_bridge):
        for name in [*module.__all__, *(HOOKS if module is plugins else [])]:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if name in ("Solver", "hookimpl"):
                classes[path] = []
                continue
            if inspect.isclass(thing):
                classes[path] = members(thing)
                for member in classes[path]:
                    if inspect.isfunction(method := getattr(thing, member, None)):
                        signatures[f"{path}.{member}"] = parameters(method)
            # A Context is handed to a plugin, which never makes one.
            if name not in ("Context", "KernelTooLarge"):
                signatures[path] = parameters(thing)
    return {"signatures": signatures, "classes": classes}


def flags(command):
    words = [sys.executable, "-m", "nx_almosttree", command, "--help"]
    text = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text.partition("examples:")[0])))


if __name__ == "__main__":
    surface = python_surface() | {"flags": {c: flags(c) for c in COMMANDS}}
    parts = [
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
        + "\n }"
        for part, rows in surface.items()
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
