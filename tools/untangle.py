"""Carry hand edits of the package back into the book's cells, and then tangle.

A new module gets a new page. Nothing is written unless the changed pages tangle to the
edited code, with all its comments.
"""

import argparse
import ast
import io
import re
import sys
import tokenize
from collections import Counter
from pathlib import Path

from tools import cells, pages, tangle
from tools.modules import (
    STAMP,
    TangleError,
    defined_names,
    dotted,
    imports_in,
    modules_of,
    page_contents,
    parsed,
    tidied,
    unstamped,
)
from tools.pages import ROOT, Notebook


def hand_edits(
    present: dict[str, str], wanted: dict[str, str], force: bool
) -> dict[str, str]:
    """Return the text of each edited or new module, unless one cannot be carried back."""
    edits, refused = {}, []
    for name in tangle.differences(present, wanted):
        text, fresh = present.get(name), wanted.get(name)
        if text is None or not (why := tangle.objection(name, text, fresh)):
            continue
        stamp, body = unstamped(text)
        if fresh is None and stamp:
            refused.append(
                f"knaplit/{name} was tangled, but comes from no page now. Delete it, or "
                "correct the marks of its cells, or remove its first line to get a new page."
            )
        elif (force or stamp == unstamped(fresh or "")[0]) and name.endswith(".py"):
            edits[name] = body
        else:
            refused.append(f"knaplit/{name} {why}")
    if refused:
        raise TangleError("\n".join(refused))
    return edits


def imports_of(name: str, text: str) -> dict[str, str]:
    """Return a module's imports, with relative ones spelled out."""
    return imports_in(ast.parse(text), ".".join(["knaplit", *name.split("/")[:-1]]))


def new_homes(edits: dict[str, str]) -> dict[str, str]:
    """Map each name that an edited module defines to the statement that imports it."""
    return {
        each: f"from {dotted(name)} import {each}"
        for name, text in edits.items()
        for node in parsed(text, f"knaplit/{name}").body
        for each in defined_names(node)
    }


def carry(
    page: str, notebook: Notebook, edits: dict[str, str], homes: dict[str, str]
) -> None:
    """Put the edits of one page's modules into its cells."""
    modules, _ = page_contents(page, notebook)
    defined_before = {each for module in modules.values() for each in module.names}
    needed: dict[str, str] = {}
    for name in modules.keys() & edits.keys():
        needed |= imports_of(name, edits[name])
        if cells.put_code(notebook, name, edits[name]):
            print(f"{page}: a cell is gone with its code. Look at the prose around it.")
    modules, imports = page_contents(page, notebook)
    defined = {each for module in modules.values() for each in module.names}
    # The page's examples follow a function that has moved to another module.
    followed = {each: homes[each] for each in homes.keys() & (defined_before - defined)}
    cells.drop_imports(notebook, defined - defined_before)
    cells.put_imports(
        notebook,
        {
            each: line
            for each, line in (followed | needed).items()
            if each not in defined and imports.get(each) != line
        },
    )


def tidy(book: dict[str, Notebook]) -> None:
    """Let ruff sort and prune the pages' imports, and drop the cells that this empties."""
    texts = tidied({page: pages.dumps(notebook) for page, notebook in book.items()})
    for page, notebook in book.items():
        tidy_cells = pages.loads(texts[page]).cells
        notebook.cells = [
            c for c in tidy_cells if c.cell_type != "code" or c.source.strip()
        ]


def code_of(text: str) -> list[str]:
    """List what a module does besides importing, whatever its layout."""
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = "".join(str(node.value.value).split())  # a docstring
    return [
        ast.dump(n) for n in tree.body if not isinstance(n, ast.Import | ast.ImportFrom)
    ]


def comments_of(text: str) -> Counter[str]:
    """Count a module's comments."""
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return Counter(t.string.strip("# \t") for t in tokens if t.type == tokenize.COMMENT)


def verify(name: str, meant: str, made: str) -> None:
    """Refuse if a module would come out otherwise than it is meant."""
    imports = imports_of(name, made)
    used = {n.id for n in ast.walk(ast.parse(meant)) if isinstance(n, ast.Name)}
    for each, line in imports_of(name, meant).items():
        if imports.get(each) == line:
            continue
        if each in imports:
            raise TangleError(
                f"knaplit/{name} has `{line}`, but its page would give it `{imports[each]}`. "
                "The modules of one page share their names."
            )
        if each.split(".")[0] in used or re.search(r"__future__|\*", line):
            raise TangleError(f"knaplit/{name}: a page cannot keep `{line}`")
        print(f"knaplit/{name} does not use `{line}`, so it is dropped")
    if lost := comments_of(meant) - comments_of(made):
        raise TangleError(
            f"knaplit/{name} would lose the comment '{next(iter(lost))}'. "
            "A comment on an import must move to a line of its own."
        )
    if code_of(meant) != code_of(made):
        raise TangleError(f"knaplit/{name} would not come back from its cells as it is")


def untangle(root: Path, force: bool) -> None:
    """Carry back every hand edit, or none."""
    book, present = tangle.book_of(root), tangle.package_of(root)
    wanted = tangle.tangled(root, book)
    edits, changed = hand_edits(present, wanted, force), {}
    homes = new_homes(edits)
    for name in edits:
        stamp = STAMP.match(wanted.get(name, ""))
        page = stamp[1] if stamp else pages.page_of(name)
        if page not in book:
            book[page] = cells.new_page(name)
            print(f"{page} is a new page: give it prose, and a line in _toc.yml")
        elif not stamp:
            book[page].cells.append(cells.new_page(name).cells[-1])
        changed[page] = book[page]
    for page, notebook in changed.items():
        carry(page, notebook, edits, homes)
    tidy(changed)
    remade = modules_of(changed)
    for name, text in remade.items():
        meant = edits[name] if name in edits else unstamped(wanted[name])[1]
        verify(name, meant, unstamped(text)[1])
    for page, notebook in changed.items():
        pages.store(notebook, root / page)
        print(f"wrote {page}")
    missing = {name for name in wanted if name not in present and name.endswith(".py")}
    for name in sorted(missing):
        print(f"knaplit/{name} is missing: delete its cells too, or run `make tangle`")
    kept = {name: text for name, text in (wanted | remade).items() if name not in missing}
    tangle.write(root, present, kept)


def main(argv: list[str] | None = None) -> int:
    """Untangle, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--root", type=Path, default=ROOT, help="the folder that holds book/"
    )
    parser.add_argument(
        "--force", action="store_true", help="let an edited module win over changed cells"
    )
    args = parser.parse_args(argv)
    try:
        untangle(args.root, args.force)
    except TangleError as error:
        print(f"{error}\nNothing was written.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
