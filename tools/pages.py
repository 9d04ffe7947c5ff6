"""Find the book's notebooks, and keep them in the form in which they are stored.

A notebook is read as the JSON that it is, since importing nbformat takes longer than
all of tangling. A test holds the stored form to nbformat's.
"""

import ast
import json
import re
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

Notebook: TypeAlias = Any
Cell: TypeAlias = Any

ROOT = Path(__file__).resolve().parent.parent
MARK = re.compile(r"# In knaplit/((?:\w+/)*\w+\.py)(?:\n|\Z)")
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
# Every cell has the same count, so that a new cell changes no other. It cannot be null,
# since nbval compares no output of a cell that has no count.
COUNT = 1
LEFT_BY_EDITORS = "collapsed", "editable", "execution", "jupyter", "scrolled", "slideshow"


class Node(dict[str, Any]):
    """A JSON object whose keys are attributes too, as in nbformat."""

    def __getattr__(self, key: str) -> Any:
        """Look up a key."""
        if key not in self:
            raise AttributeError(key)
        return self[key]

    def __setattr__(self, key: str, value: Any) -> None:
        """Set a key."""
        self[key] = value


def notebooks(root: Path = ROOT) -> list[Path]:
    """List the notebooks in book/ and its folders, less Jupyter's hidden copies."""
    return sorted(
        path
        for path in (root / "book").rglob("*.ipynb")
        if not re.search(r"/(\.|node_modules/)", path.relative_to(root).as_posix())
    )


def page_of(module: str) -> str:
    """Name the page that mirrors a module, which is given by its path in the package."""
    parts = module.removesuffix(".py").replace("__init__", "index").split("/")
    return f"book/source/{'/'.join(part.strip('_') for part in parts)}.ipynb"


def recast_texts(notebook: Notebook, change: Callable[[Any], Any]) -> Notebook:
    """Apply a function to each of the texts that a file holds as a list of lines."""
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        for holder in [cell, *outputs, *(each.get("data", {}) for each in outputs)]:
            for key in holder.keys() & {"source", "text", "text/plain"}:
                holder[key] = change(holder[key])
    return notebook


def loads(text: str) -> Notebook:
    """Read a notebook from its text."""
    return recast_texts(json.loads(text, object_hook=Node), "".join)


def dumps(notebook: Notebook) -> str:
    """Write a notebook as Jupyter does."""
    copy = recast_texts(loads(json.dumps(notebook)), lambda text: text.splitlines(True))
    return json.dumps(copy, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def read(path: Path) -> Notebook:
    """Read a notebook from its file."""
    return loads(path.read_text("utf-8"))


def new_cell(kind: str, source: str, **metadata: Any) -> Cell:
    """Make a cell of code or of markdown."""
    cell = Node(cell_type=kind, id=secrets.token_hex(4), source=source)
    cell.metadata = Node(metadata)
    if kind == "code":
        cell.update(execution_count=COUNT, outputs=[])
    return cell


def new_notebook(cells: list[Cell]) -> Notebook:
    """Make a notebook of these cells."""
    return Node(cells=cells, metadata=Node(), nbformat=4, nbformat_minor=5)


def code_cells(notebook: Notebook) -> list[Cell]:
    """List the cells that hold code."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def only_imports(source: str) -> bool:
    """Tell whether a cell does nothing but import."""
    body = ast.parse(source).body
    return all(isinstance(node, ast.Import | ast.ImportFrom) for node in body)


def needs_kernel(notebook: Notebook) -> bool:
    """Tell whether running a page would show or check more than importing its modules."""
    return any(
        cell.outputs or not (MARK.match(cell.source) or only_imports(cell.source))
        for cell in code_cells(notebook)
    )


def stored_form(notebook: Notebook) -> str:
    """Strip a notebook of all that differs from run to run, and return its text.

    Pictures and widgets go too: they are large, differ between machines, and are drawn
    anew by every build. Their plain-text form stays.
    """
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5  # the first with ids
    taken = {None}
    for cell in notebook.cells:
        if cell.get("id") in taken:  # Any other id stays for as long as its cell.
            cell.id = secrets.token_hex(4)
        taken.add(cell.id)
        for key in LEFT_BY_EDITORS:
            cell.metadata.pop(key, None)
        if not (tags := cell.metadata.get("tags", [])):
            cell.metadata.pop("tags", None)
        if {"hide-input", "hide-cell"} & set(tags):
            cell.metadata.jupyter = {"source_hidden": True}  # JupyterLab folds it too.
    for cell in code_cells(notebook):
        cell.execution_count = COUNT
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = COUNT
            if "data" in output:
                output.data = {"text/plain": output.data.get("text/plain", "")}
                output.metadata = {}
    return dumps(notebook)


def store(notebook: Notebook, path: Path) -> bool:
    """Write a notebook in its stored form, and tell whether that changed the file."""
    text = stored_form(notebook)
    if path.exists() and path.read_text("utf-8") == text:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
    return True
