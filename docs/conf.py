"""Build the manual as a site: ``sphinx-build -W docs OUT``. It needs no network."""

from __future__ import annotations

import re
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx_gallery.scrapers import figure_rst

import nx_almosttree

DOCS = Path(__file__).parent
# Sphinx reads only what is under docs/, so these are written there, and removed after the build.
GENERATED = ["gallery", "reference"]

project = "nx-almosttree"
release = nx_almosttree.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["examples", "example_plugin", "package-description.md", "_build"]
templates_path = ["_templates"]

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_show_copyright = False

myst_heading_anchors = 4
smartquotes = False  # It would turn the two hyphens of a flag into a dash.

default_role = "py:obj"
autodoc_typehints = "none"
numpydoc_show_class_members = False
# networkx's dispatcher appends a section "Backends" to a docstring, which numpydoc does not know.
for function in map(vars(nx_almosttree).get, nx_almosttree.__all__):
    if hasattr(function, "backends"):
        function.__doc__ = re.split(r"\n *Backends\n", function.__doc__)[0]


def collect_pictures(block: Any, block_vars: dict[str, Any], gallery_conf: dict[str, Any]) -> str:
    """Move the SVG files that a gallery script has written into its page, in the script's order."""
    script = Path(block_vars["src_file"])
    targets = []
    for name in re.findall(r'"([\w-]+\.svg)"', block.content):
        targets.append(Path(next(block_vars["image_path_iterator"])).with_suffix(".svg"))
        shutil.move(script.with_name(name), targets[-1])
    return figure_rst(targets, gallery_conf["src_dir"], fig_titles=script.stem.replace("_", " "))


sphinx_gallery_conf = {
    "examples_dirs": "examples",
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py$",
    "within_subsection_order": "FileNameSortKey",
    "image_scrapers": [collect_pictures],
    "reset_modules": [],
    "abort_on_example_error": True,
    "notebook_extensions": set(),
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": float("inf"),
    "show_signature": False,
}
suppress_warnings = ["config.cache"]  # The scraper above cannot be pickled.


def adapt_page(app: Sphinx, name: str, source: list[str]) -> None:
    """The pages link to each other as files of the repository. Point those links at the site."""
    text = source[0]
    if name == "index":
        readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
        # The README lies one folder up, and the sidebar stands in for its table of pages.
        readme = re.sub(r"\]\((?!\w+:|#)", "](../", readme).replace("](../docs/", "](")
        text = re.sub(r"## Manual\n\n(\|.*\n)+", "", readme) + text[text.index("```{toctree}") :]
    text = re.sub(r"(?<=\]\()(\.\./)+README\.md", "/index.md", text)
    text = re.sub(r"(?<=\]\()(\.\./)*examples/README\.md", "/gallery/index.rst", text)
    source[0] = re.sub(r"(?<=\]\()(?:\.\./)*examples/(\w+)\.py", r"/gallery/\1.rst", text)


def remove_generated(app: Sphinx, error: Exception | None) -> None:
    for folder in GENERATED:
        shutil.rmtree(DOCS / folder, ignore_errors=True)


def setup(app: Sphinx) -> None:
    app.connect("source-read", adapt_page)
    app.connect("build-finished", remove_generated)
