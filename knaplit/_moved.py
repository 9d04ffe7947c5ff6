# From book/source/moved.ipynb (ebcf84fa). Edited? `make untangle`.
"""Where stored pickles look for classes that have moved."""

import sys
from types import ModuleType
from typing import Any

from knaplit._engine.bounds import Line
from knaplit._engine.problem import Problem, Staircase
from knaplit._engine.runtime.run import Run
from knaplit._engine.updates import Screen, Window
from knaplit._numbers.exact import Column
from knaplit._rules.rule import Rule
from knaplit._solution import Counts


class Shield(Screen):
    """A `Screen` whose lines were stored as bare tuples."""

    def __new__(cls, *lines: tuple[int, int, int, int]) -> Any:
        """Give the lines their names."""
        return Screen(*(Line(*line) for line in lines))


MOVED: dict[str, list[type]] = {
    "knaplit._engine.run": [Counts, Run],
    "knaplit._numbers": [Column],
    "knaplit._rule": [Rule],
    "knaplit._run": [Counts, Run],
    "knaplit._staircase": [Problem, Staircase],
    "knaplit._updates": [Shield, Window],
}


def answer_to_old_names() -> None:
    """Let `pickle` find each moved class under its old name."""
    for name, classes in MOVED.items():
        module = sys.modules.setdefault(name, ModuleType(name))  # It may be a folder now.
        vars(module).update({each.__name__: each for each in classes})
