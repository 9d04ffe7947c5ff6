"""Write the package from the book, or check that the two agree.

The files in ``book/data`` are copied to ``knaplit/data``. Writing also brings each
notebook into its stored form. Nothing is written while it would destroy a hand edit.
"""

import argparse
import re
import shutil
import sys
from pathlib import Path

from tools import pages
from tools.modules import TangleError, digest, modules_of, unstamped
from tools.pages import ROOT, Notebook

CONFLICT = re.compile(r"(?m)^<{7} ")
KEPT = ".cache/replaced"
FORCE = "`make tangle FORCE=1`"


def unix_text(path: Path) -> str:
    """Read a text file with Unix line endings, whichever it has."""
    return path.read_text("utf-8", errors="surrogateescape")


def book_of(root: Path) -> dict[str, Notebook]:
    """Read every notebook, by its path from the root."""
    book = {}
    for path in pages.notebooks(root):
        page = path.relative_to(root).as_posix()
        try:
            book[page] = pages.read(path)
        except ValueError:
            raise TangleError(f"{page} is no notebook: is a merge unfinished?") from None
    return book


def tangled(root: Path, book: dict[str, Notebook]) -> dict[str, str]:
    """Return every file that the package should have, by its path inside the package."""
    data = {f"data/{p.name}": unix_text(p) for p in (root / "book/data").glob("*.*")}
    return {**modules_of(book), **data, "py.typed": ""}


def package_of(root: Path) -> dict[str, str]:
    """Return every file that the package has."""
    paths = {
        p.relative_to(root / "knaplit").as_posix(): p for p in root.glob("knaplit/**/*")
    }
    return {
        name: unix_text(path)
        for name, path in paths.items()
        if path.is_file() and not re.search(r"(^|/)(\.|__pycache__)", name)
    }


def differences(present: dict[str, str], wanted: dict[str, str]) -> list[str]:
    """Name the package's files that are changed, missing or left over."""
    return sorted(n for n in {*present, *wanted} if present.get(n) != wanted.get(n))


def edited(name: str, present: str | None, wanted: str | None) -> bool:
    """Tell whether a module holds text that neither the book nor an earlier tangle gave it."""
    if present is None or not name.endswith(".py"):
        return False
    stamp, body = unstamped(present)
    return stamp != digest(body) and (wanted is None or body != unstamped(wanted)[1])


def objection(name: str, present: str | None, wanted: str | None) -> str | None:
    """Say why a file must not be replaced, and what to do about it."""
    if present is None:
        return None
    if wanted is None:
        return (
            "comes from no page. Delete it if that is meant. "
            "For a new module, `make untangle` makes the page."
        )
    if CONFLICT.search(present) or not edited(name, present, wanted):
        return None  # Git has both sides of a conflict, and the book has their merge.
    if (stamp := unstamped(present)[0]) == unstamped(wanted)[0]:
        return f"was edited by hand. `make untangle` keeps the edit; {FORCE} drops it."
    doubt = "its cells have changed too" if stamp else "its first line has no digest"
    return (
        f"was edited by hand, and {doubt}. Bring the two to agree, or choose: "
        f"{FORCE} keeps the cells' code, and `make untangle FORCE=1` the module's."
    )


def write(root: Path, present: dict[str, str], wanted: dict[str, str]) -> None:
    """Bring the package up to date, and keep a copy of what no page could give back."""
    for name in differences(present, wanted):
        path, note = root / "knaplit" / name, ""
        if name not in wanted or edited(name, present.get(name), wanted[name]):
            (root / KEPT / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, root / KEPT / name)
            note = f"; what it held is in {KEPT}/{name}"
        if name in wanted:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(wanted[name].encode(errors="surrogateescape"))
        else:
            path.unlink()
        print(f"{'wrote' if name in wanted else 'removed'} knaplit/{name}{note}")


def tangle(root: Path, check: bool, force: bool) -> list[str]:
    """Tangle or check, and return the complaints."""
    book, present = book_of(root), package_of(root)
    wanted = tangled(root, book)
    stale = {
        name: objection(name, present.get(name), wanted.get(name))
        for name in differences(present, wanted)
    }
    if check:
        return [
            f"knaplit/{name} differs from the book: "
            + (f"it {why}" if why else "run `make tangle`")
            for name, why in stale.items()
        ]
    refused = [f"knaplit/{name} {why}" for name, why in stale.items() if why]
    if refused and not force:
        return [*refused, "Nothing was written."]
    write(root, present, wanted)
    for page, notebook in book.items():
        if pages.store(notebook, root / page):
            print(f"tidied {page}")
    return []


def main(argv: list[str] | None = None) -> int:
    """Tangle or check, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="write nothing; fail on a difference"
    )
    parser.add_argument(
        "--force", action="store_true", help="replace hand edits; remove left-over files"
    )
    parser.add_argument(
        "--root", type=Path, default=ROOT, help="the folder that holds book/"
    )
    args = parser.parse_args(argv)
    try:
        complaints = tangle(args.root, args.check, args.force)
    except TangleError as error:
        print(error, file=sys.stderr)
        return 2
    for complaint in complaints:
        print(complaint, file=sys.stderr)
    return int(bool(complaints))


if __name__ == "__main__":
    sys.exit(main())
