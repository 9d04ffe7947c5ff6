"""A Sphinx extension that starts a kernel only for the pages that need one.

A page of nothing but modules needs none. Nor does a page that nbval has just run, and
left in the folder that KNAPLIT_EXECUTED names.
"""

import os
from pathlib import Path

from sphinx.application import Sphinx

from tools import pages


def spare_the_kernel(page: str, source: list[str]) -> None:
    """Turn execution off for a notebook whose outputs are known, and fill them in."""
    folder = os.environ.get("KNAPLIT_EXECUTED")
    if folder and Path(folder, page).is_file():
        notebook = pages.read(Path(folder, page))
    elif pages.needs_kernel(notebook := pages.loads(source[0])):
        return
    notebook.metadata.mystnb = {"execution_mode": "off"}
    source[0] = pages.dumps(notebook)


def on_source(app: Sphinx, name: str, source: list[str]) -> None:
    """Look at each notebook before it is parsed."""
    if app.env.doc2path(name).endswith(".ipynb"):
        spare_the_kernel(f"{name}.ipynb", source)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the hook."""
    app.connect("source-read", on_source)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
