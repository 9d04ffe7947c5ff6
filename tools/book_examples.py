"""Find the cells of a page that a reader can run as examples, with the whole package."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from tools import pages

PAGES = re.compile(r"book/(index|budget|guide/.*)")  # On these, every cell that can is one.
DRAWS = re.compile(r"\bplt\b|matplotlib|_teaching")


def _imports(source: str) -> str:
    """Return the imports of a cell that draws, less those that only drawing needs."""
    nodes = (
        n for n in ast.parse(source).body if isinstance(n, ast.Import | ast.ImportFrom)
    )
    return "\n".join(line for line in map(ast.unparse, nodes) if not DRAWS.search(line))


def examples(page: str, notebook: pages.Notebook) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield the place of each such cell, and the task of its editor."""
    setup: list[str] = []  # the code since the last example that has no editor of its own
    for place, cell in enumerate(notebook.cells):
        mark = cell.metadata.get("example", bool(PAGES.fullmatch(page)))
        if cell.cell_type != "code" or not mark:
            continue
        task = {"name": cell.id, "code": cell.source + "\n", "label": "Edit and run"}
        if mark is not True:
            task |= {"code": mark["starter"] + "\n", "label": "Write it here"}
            yield place, {**task, "setup": setup, "exercise": mark["exercise"]}
        elif DRAWS.search(cell.source):
            setup = [*setup, _imports(cell.source)]
        elif "hide-cell" in cell.metadata.get("tags", []):
            setup = [*setup, cell.source]
        else:
            yield place, {**task, "setup": setup}
            setup = []
