"""Run pages and store their text outputs, which nbval compares on every test run."""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from tools import pages


def refresh(path: Path) -> None:
    """Execute one page in a fresh kernel if it needs one, and write it back."""
    notebook = nbformat.read(path, as_version=4)
    if pages.needs_kernel(notebook):
        print(f"running {os.path.relpath(path)}", flush=True)
        client = NotebookClient(
            notebook,
            timeout=300,
            kernel_name="python3",
            record_timing=False,
            coalesce_streams=True,
        )
        client.execute(cwd=path.parent, env={**os.environ, "KNAPLIT_PROGRESS": "0"})
    pages.store(notebook, path)


def main() -> None:
    """Store the pages named on the command line, or all of them."""
    for path in [Path(name) for name in sys.argv[1:]] or pages.notebooks():
        refresh(path.resolve())


if __name__ == "__main__":
    main()
