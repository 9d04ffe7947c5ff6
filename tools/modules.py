"""Turn the cells of pages into the text of modules.

A code cell whose first line is ``# In knaplit/PATH.py`` becomes part of that module.
"""

import ast
import hashlib
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from importlib.util import resolve_name
from pathlib import Path

from tools.pages import MARK, ROOT, Notebook, code_cells

HEADER = "# From {} ({}). Edited? `make untangle`."
STAMP = re.compile(r"# From (\S+\.ipynb)(?: \(([0-9a-f]{8})\))?\..*\n")


class TangleError(Exception):
    """The book and the package cannot be brought to agree as they stand."""


def digest(body: str) -> str:
    """Digest a module's text below its first line, so that a later edit shows."""
    return hashlib.sha256(body.encode()).hexdigest()[:8]


def unstamped(text: str) -> tuple[str | None, str]:
    """Split a module into the digest in its first line, if any, and the rest."""
    stamp = STAMP.match(text)
    return (stamp[2], text[stamp.end() :]) if stamp else (None, text)


def parsed(source: str, place: str) -> ast.Module:
    """Parse code, or say where it is broken."""
    try:
        return ast.parse(source)
    except SyntaxError as error:
        line = (error.text or "").strip()
        raise TangleError(f"{place} is not valid Python: {error.msg}: {line}") from None


def line_span(node: ast.stmt) -> range:
    """Return the indices of a statement's lines, with its decorators."""
    first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
    return range(first - 1, node.end_lineno or first)


@dataclass
class Module:
    """The pieces of one module, in the order of its page."""

    docstring: str = ""
    body: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)

    def add(self, source: str) -> None:
        """Take in one cell, less its imports."""
        lines, tree = source.split("\n"), ast.parse(source)
        hoisted: set[int] = set()
        for node in tree.body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                hoisted.update(line_span(node))
            elif node is tree.body[0] and ast.get_docstring(tree) and not self.docstring:
                self.docstring = "\n".join(lines[i] for i in line_span(node))
                hoisted.update(line_span(node))
            else:
                self.names += defined_names(node)
        self.body.append(
            "\n".join(t for i, t in enumerate(lines) if i not in hoisted).strip()
        )


def defined_names(node: ast.stmt) -> list[str]:
    """List the names that a top-level statement binds."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return [node.name]
    if isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        names = (n for t in targets for n in ast.walk(t) if isinstance(n, ast.Name))
        return [name.id for name in names if isinstance(name.ctx, ast.Store)]
    return []


def dotted(name: str) -> str:
    """Turn a path in the package into the name that imports it."""
    return f"knaplit/{name}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def imports_in(tree: ast.Module, package: str = "knaplit") -> dict[str, str]:
    """Map each name that is imported at the top level to a statement that imports it alone."""
    found = {}
    for node in tree.body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = ""
            if isinstance(node, ast.ImportFrom):
                source = "." * node.level + (node.module or "")
                start = f"from {resolve_name(source, package)} "
            for alias in node.names:
                found[alias.asname or alias.name] = f"{start}import {ast.unparse(alias)}"
    return found


def page_contents(
    page: str, notebook: Notebook
) -> tuple[dict[str, Module], dict[str, str]]:
    """Return a page's modules, and an import for each name that they may use.

    All cells of a page share one namespace. So a module may use all of the page's
    imports, and the names of its other modules.
    """
    modules: dict[str, Module] = {}
    imports: dict[str, str] = {}
    for cell in code_cells(notebook):
        imports |= imports_in(parsed(cell.source, f"a cell of {page}"))
        if mark := MARK.match(cell.source):
            modules.setdefault(mark[1], Module()).add(cell.source[mark.end() :])
        elif re.search(r"(?im)^# ?in knaplit/", cell.source):
            raise TangleError(
                f"{page}: a mark must be a first line like '# In knaplit/plain/_nu.py'"
            )
    for name, module in modules.items():
        imports |= {each: f"from {dotted(name)} import {each}" for each in module.names}
    return modules, imports


def page_sources(page: str, notebook: Notebook) -> dict[str, str]:
    """Return each module of one page as text, before tidying."""
    modules, imports = page_contents(page, notebook)
    sources = {}
    for name, module in modules.items():
        body = "\n\n".join(filter(None, module.body))
        used = set(re.findall(r"\w+", body)) - set(module.names)
        lines = [line for each, line in imports.items() if each.split(".")[0] in used]
        if name.startswith("plain/"):  # This folder must also run by itself.
            lines = [re.sub(r"^from knaplit\.plain\.?", "from .", line) for line in lines]
        top = "\n".join([HEADER.format(page, digest("")), module.docstring, "", *lines])
        sources[name] = f"{top}\n\n{body}\n"
    return sources


def tidied(files: dict[str, str]) -> dict[str, str]:
    """Sort the imports of modules or notebooks, drop the unused ones, and format."""
    options = ["--quiet", "--no-cache", "--config", str(ROOT / "pyproject.toml")]
    with tempfile.TemporaryDirectory() as folder:
        # Ruff drops no import from a file that is called __init__.py.
        paths = {name: Path(folder, name.replace("__init__", "_front_")) for name in files}
        for name, path in paths.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[name].encode())
        for step in ["check", "--fix-only", "--select", "I,F401,F811"], ["format"]:
            command = [sys.executable, "-m", "ruff", *step, *options, "."]
            done = subprocess.run(
                command, capture_output=True, encoding="utf-8", cwd=folder
            )
            if done.returncode:
                raise TangleError(f"ruff failed: {done.stderr}")
        return {name: path.read_text("utf-8") for name, path in paths.items()}


def modules_of(book: dict[str, Notebook]) -> dict[str, str]:
    """Return the finished text of every module of these pages, by its path in the package."""
    sources: dict[str, str] = {}
    homes: dict[str, str] = {}
    for page, notebook in book.items():
        for name, source in page_sources(page, notebook).items():
            if name in sources:
                raise TangleError(f"{name} comes from two pages: {homes[name]} and {page}")
            sources[name], homes[name] = source, page
    bodies = {name: unstamped(text)[1] for name, text in tidied(sources).items()}
    return {
        name: f"{HEADER.format(homes[name], digest(body))}\n{body}"
        for name, body in bodies.items()
    }
