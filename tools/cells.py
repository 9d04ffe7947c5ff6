"""Change a page's cells so that they tangle to a given module."""

import ast
import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from tools.modules import Module, defined_names, imports_in, line_span
from tools.pages import (
    MARK,
    Cell,
    Notebook,
    code_cells,
    new_cell,
    new_notebook,
    only_imports,
)

FOLDED: dict[str, object] = {
    "tags": ["hide-cell"],
    "mystnb": {"code_prompt_show": "Show this page's imports", "code_prompt_hide": "Hide"},
}


def new_page(name: str) -> Notebook:
    """Make a page with a title, and one empty cell of the module."""
    cells = [
        new_cell("markdown", f"# `{name}`"),
        new_cell("code", f"# In knaplit/{name}\n"),
    ]
    return new_notebook(cells)


def statements(body: str) -> list[tuple[str, str]]:
    """Cut code into top-level statements: what each defines, and its text.

    The text starts with the comments and blank lines above the statement.
    """
    lines, nodes = body.split("\n"), ast.parse(body).body
    ends = [*(line_span(node).stop for node in nodes[:-1]), len(lines)]
    keys = [" ".join(defined_names(node)) or ast.dump(node) for node in nodes] or ["#"]
    return [
        (key, "\n".join(lines[start:end]))
        for key, start, end in zip(keys, [0, *ends], ends, strict=False)
        if body and start < end
    ]


def shared_out(bodies: list[str], body: str) -> list[str]:
    """Share a module's new code among the cells that hold the old.

    A statement stays in the cell that defined its name, or else held one much like it.
    A new one joins the statement above it.
    """
    old = [(i, *each) for i, text in enumerate(bodies) for each in statements(text)]
    new = statements(body)
    matcher = SequenceMatcher(None, [s[1] for s in old], [s[0] for s in new], False)
    shares: list[list[str]] = [[] for _ in bodies]
    cell = 0
    for kind, first, last, start, stop in matcher.get_opcodes():
        for step, (_, text) in enumerate(new[start:stop]):
            if kind == "equal":
                cell = old[first + step][0]
            elif kind == "replace":
                likeness = [
                    (SequenceMatcher(None, was.split(), text.split(), False).ratio(), -i)
                    for i, _, was in old[first:last]
                    if i >= cell
                ]
                ratio, best = max(likeness)
                cell = -best if ratio > 0.3 else max(cell, old[first][0])
            shares[cell].append(text)
    return ["\n".join(share).strip() for share in shares]


def put_code(notebook: Notebook, name: str, text: str) -> int:
    """Give a module's cells its new code, less the imports. Return how many cells went."""
    mark = f"# In knaplit/{name}\n"
    cells = [c for c in code_cells(notebook) if f"{c.source}\n".startswith(mark)]
    old, new, holder = Module(), Module(), cells[0]
    new.add(text)
    for cell in cells:
        had = old.docstring
        old.add(cell.source[len(mark) :])
        holder = cell if old.docstring != had else holder
    shares, emptied = shared_out(old.body, new.body[0]), 0
    for cell, was, share in zip(cells, old.body, shares, strict=True):
        if share == was and (cell is not holder or new.docstring == old.docstring):
            continue
        imports = "\n".join(imports_in(ast.parse(cell.source)).values())
        parts = [new.docstring if cell is holder else "", imports, share]
        cell.source = mark + "\n\n".join(filter(None, parts))
        if not any(parts) and cell is not holder:
            notebook.cells.remove(cell)
            emptied += 1
    return emptied


def drop_imports(notebook: Notebook, names: Iterable[str]) -> None:
    """Take these names out of the page's imports."""
    unwanted = set(names)
    for cell in code_cells(notebook):
        lines = cell.source.split("\n")
        for node in reversed(ast.parse(cell.source).body):
            if unwanted & set(found := imports_in(ast.Module([node], []))):
                span = line_span(node)
                kept = [line for each, line in found.items() if each not in unwanted]
                lines[span.start : span.stop] = kept
        cell.source = "\n".join(lines)


def imports_cell(notebook: Notebook) -> Cell:
    """Return the cell of imports that comes before the page's modules, made if need be."""
    for cell in code_cells(notebook):
        if MARK.match(cell.source):
            break
        if only_imports(cell.source) or re.match(r"(import|from) ", cell.source):
            return cell
    first = code_cells(notebook)[0]
    notebook.cells.insert(
        notebook.cells.index(first), made := new_cell("code", "", **FOLDED)
    )
    return made


def put_imports(notebook: Notebook, imports: dict[str, str]) -> None:
    """Let the page import these names in this way, and in no other."""
    if imports:
        cell = imports_cell(notebook)
        drop_imports(notebook, imports)
        cell.source = "\n".join([*imports.values(), cell.source]).strip()
