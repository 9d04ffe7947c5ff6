"""Tangling destroys no edit, and untangling carries each one back."""

import os
import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools import pages, tangle, untangle

SHAPES, USERS = "book/deep/down/shapes.ipynb", "book/users.ipynb"
BOOK = {
    SHAPES: [
        "import math\nfrom fractions import Fraction",
        '# In knaplit/_shapes.py\n"""Shapes."""\n\nSIDES = 4',
        "# In knaplit/_shapes.py\ndef area(r):\n    return math.pi * r * r",
        "# In knaplit/_shapes.py\ndef half(x):\n    return Fraction(x) / 2",
        "area(1)",
    ],
    USERS: [
        "from knaplit._shapes import half",
        '# In knaplit/plain/_a.py\n"""A."""\n\n\ndef a():\n    return half(1)',
        '# In knaplit/plain/_b.py\n"""B."""\n\n\ndef b():\n    return a() + half(2)',
    ],
}


class Project:
    def __init__(self, root):
        self.root = root

    def tangle(self, *flags):
        return tangle.main(["--root", str(self.root), *flags])

    def untangle(self, *flags):
        return untangle.main(["--root", str(self.root), *flags])

    def text(self, name):
        return (self.root / name).read_text("utf-8")

    def edit(self, name, old, new):
        assert old in self.text(name)
        (self.root / name).write_text(self.text(name).replace(old, new), "utf-8")

    def code(self, page):
        return [cell.source for cell in pages.code_cells(pages.read(self.root / page))]

    def files(self):
        return {p: p.read_bytes() for p in self.root.rglob("*") if p.is_file()}


@pytest.fixture
def project(tmp_path):
    for page, sources in BOOK.items():
        cells = [c for s in sources for c in (new_markdown_cell("Why."), new_code_cell(s))]
        pages.store(new_notebook(cells=cells), tmp_path / page)
    project = Project(tmp_path)
    assert project.tangle() == 0
    return project


def test_a_page_may_move_and_hidden_copies_do_not_count(project):
    (project.root / "book/.ipynb_checkpoints").mkdir()
    shutil.copy(project.root / USERS, project.root / "book/.ipynb_checkpoints")
    (project.root / USERS).rename(project.root / "book/deep/users.ipynb")
    assert project.tangle() == 0
    assert "book/deep/users.ipynb" in project.text("knaplit/plain/_a.py")


def test_a_module_without_a_page_is_removed_only_by_force(project, capsys):
    (project.root / USERS).unlink()
    before = project.files()
    assert (project.tangle(), project.untangle(), project.files()) == (1, 1, before)
    assert "_a.py comes from no page" in capsys.readouterr().err
    assert project.tangle("--force") == 0
    assert not (project.root / "knaplit/plain/_a.py").exists()


def test_a_hand_edit_is_replaced_only_by_force_and_then_kept(project, capsys):
    project.edit("knaplit/_shapes.py", "SIDES = 4", "SIDES = 5")
    before = project.files()
    assert (project.tangle(), project.files()) == (1, before)
    assert "make untangle" in capsys.readouterr().err
    assert project.tangle("--force") == 0
    assert "SIDES = 4" in project.text("knaplit/_shapes.py")
    assert "SIDES = 5" in project.text(".cache/replaced/_shapes.py")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_tangling_settles_the_conflict_that_a_merge_leaves_in_the_first_line(project):
    env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}

    def git(words):
        me = "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false"
        command = f"git {me} {words}".split()
        return subprocess.run(command, cwd=project.root, env=env, capture_output=True)

    for step in "init -b trunk", "add .", "commit -m start":
        git(step)
    for branch, old, new in ("one", "SIDES = 4", "SIDES = 5"), ("two", "/ 2", "/ 3"):
        git(f"checkout -b {branch} trunk")
        project.edit(SHAPES, old, new)
        assert project.tangle() == 0
        git("commit -am change")
    assert b"CONFLICT" in git("merge one").stdout
    assert (project.tangle(), project.tangle("--check")) == (0, 0)
    assert all(new in project.text("knaplit/_shapes.py") for new in ("= 5", "/ 3"))


def test_edits_of_several_cells_and_modules_go_back_with_their_imports(project):
    shapes = "knaplit/_shapes.py"
    project.edit(shapes, "Shapes.", "Round shapes.")
    project.edit(shapes, "from fractions import Fraction", "from functools import cache")
    project.edit(
        shapes, "def half", "def girth(r):\n    return r\n\n\n# Kept.\n@cache\ndef half"
    )
    project.edit(shapes, "Fraction(x)", "x")
    project.edit("knaplit/plain/_b.py", "import half", "import girth")
    project.edit("knaplit/plain/_b.py", "half(2)", "girth( 2 )")
    ids = [cell.id for cell in pages.read(project.root / SHAPES).cells]
    assert (project.untangle(), project.tangle("--check")) == (0, 0)
    assert project.code(SHAPES) == [
        "import math\nfrom functools import cache",
        BOOK[SHAPES][1].replace("Shapes.", "Round shapes."),
        BOOK[SHAPES][2] + "\n\n\ndef girth(r):\n    return r",
        "# In knaplit/_shapes.py\n# Kept.\n@cache\ndef half(x):\n    return x / 2",
        "area(1)",
    ]
    assert project.code(USERS) == [
        "from knaplit._shapes import girth, half",
        BOOK[USERS][1],
        BOOK[USERS][2].replace("half", "girth"),
    ]
    assert [cell.id for cell in pages.read(project.root / SHAPES).cells] == ids


def test_renamed_functions_stay_in_their_cells(project):
    for old, new in ("area", "disc"), ("half", "halved"):
        project.edit("knaplit/_shapes.py", f"def {old}", f"def {new}")
    assert project.untangle() == 0
    assert [s.split("\n")[1] for s in project.code(SHAPES)[2:4]] == [
        "def disc(r):",
        "def halved(x):",
    ]


def test_a_function_moves_to_a_new_module_and_its_example_follows(project):
    area = "def area(r):\n    return math.pi * r * r\n"
    project.edit("knaplit/_shapes.py", area, "")
    (project.root / "knaplit/_round").mkdir()
    text = f'"""Discs."""\n\nimport math\n\n\n{area}'
    (project.root / "knaplit/_round/disc.py").write_text(text)
    assert (project.tangle(), project.untangle(), project.tangle("--check")) == (1, 0, 0)
    assert project.text("knaplit/_round/disc.py").endswith(text)
    assert project.code("book/source/round/disc.ipynb")[0] == "import math"
    assert project.code(SHAPES) == [
        "from fractions import Fraction\n\nfrom knaplit._round.disc import area",
        *(BOOK[SHAPES][i] for i in (1, 3, 4)),
    ]


def test_untangling_does_not_bring_back_a_deleted_module(project, capsys):
    (project.root / "knaplit/plain/_b.py").unlink()
    assert (project.untangle(), project.tangle("--check")) == (0, 1)
    assert "_b.py is missing" in capsys.readouterr().out


def test_by_force_an_edited_module_wins_over_its_changed_cells(project):
    project.edit("knaplit/_shapes.py", "/ 2", "/ 4")
    project.edit(SHAPES, "/ 2", "/ 3")
    project.edit(USERS, "half(1)", "half(9)")
    assert (project.untangle("--force"), project.tangle("--check")) == (0, 0)
    assert "/ 4" in project.text(SHAPES) and "half(9)" in project.text(USERS)


def test_a_function_that_moves_in_is_no_longer_imported(project):
    project.edit("knaplit/plain/_a.py", "from knaplit._shapes import half", "half = abs")
    project.edit("knaplit/plain/_b.py", "knaplit._shapes", "._a")
    assert (project.untangle(), project.tangle("--check")) == (0, 0)
    assert "import" not in "".join(project.code(USERS))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (SHAPES, "/ 2", "/ 3", "its cells have changed too"),
        ("knaplit/_shapes.py", "def half", "def half(", "not valid Python"),
        ("knaplit/_shapes.py", "import math", "import math  # for pi", "lose the comment"),
        ("knaplit/_shapes.py", "import math", "from math import *", "cannot keep"),
        ("knaplit/plain/_a.py", "knaplit._shapes", "knaplit._other", "share their names"),
    ],
)
def test_what_cannot_go_back_is_refused_whole(project, capsys, name, old, new, words):
    project.edit("knaplit/_shapes.py", "SIDES = 4", "SIDES = 5")
    project.edit(name, old, new)
    before = project.files()
    assert (project.untangle(), project.tangle(), project.files()) == (1, 1, before)
    assert words in capsys.readouterr().err


def test_a_run_in_jupyterlab_and_a_new_cell_change_no_other_cell(project):
    path = project.root / SHAPES
    notebook = nbformat.read(path, as_version=4)
    shown = new_output("execute_result", {"text/plain": "3.14"}, execution_count=1)
    notebook.cells[-1].outputs = [shown]
    pages.store(notebook, path)
    before = pages.read(path)
    notebook.cells.insert(0, new_code_cell("1 + 1"))
    notebook.metadata.language_info.version = "3.11.9"
    for count, cell in enumerate(pages.code_cells(notebook), 7):
        cell.execution_count = shown.execution_count = count
        cell.metadata.update(scrolled=True, tags=[])
    shown.data["image/png"] = "AAAA"
    nbformat.write(notebook, path)
    assert project.tangle() == 0
    after = pages.read(path)
    assert (after.cells[1:], after.metadata) == (before.cells, before.metadata)


def test_only_a_page_that_shows_or_checks_something_needs_a_kernel(project):
    listing, shapes = (pages.read(project.root / page) for page in (USERS, SHAPES))
    assert (pages.needs_kernel(listing), pages.needs_kernel(shapes)) == (False, True)
    listing.cells[-1].outputs = [new_output("stream", text="loaded")]
    assert pages.needs_kernel(listing)
