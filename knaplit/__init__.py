# From book/source/index.ipynb (281733e0). Edited? `make untangle`.
"""The knapsack function: the best profit for every budget, exactly.

Make `Items`, or `read` them from a spreadsheet. Then `knapsack_function` gives the
best profit for a whole range of budgets, `solve` chooses the items for one budget,
and `solve_inverse` finds the least budget for a profit. `OnlineKnapsack` keeps the
function up to date as items come and go. `Items.with_rules` ties items together by each
`Rule`. `alternatives` lists the next best selections, and `sensitivity` says what each
item is worth. `plain` has the algorithms in a few lines each.

Examples
--------
>>> import knaplit as kl
>>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])
>>> f = kl.knapsack_function(items)
>>> f(10), f.next_breakpoint(10)
(12, Step(weight=12, profit=16, extra=2, gain=4))
"""

from knaplit import plain
from knaplit._dispatch import knapsack_function
from knaplit._engine.plan import METHODS
from knaplit._errors import InputError, LimitError
from knaplit._files.load import load
from knaplit._files.read import example_path, read
from knaplit._files.write import to_csv, to_json
from knaplit._function import Changes, KnapsackFunction, Outlets, Step
from knaplit._instances import INSTANCE_CLASSES, generate
from knaplit._items import Items
from knaplit._moved import answer_to_old_names
from knaplit._online import OnlineKnapsack
from knaplit._questions import Sensitivity, alternatives, sensitivity
from knaplit._rules.rule import Rule
from knaplit._show.chart import plot_items
from knaplit._show.explore import explore
from knaplit._show.listings import html_table
from knaplit._show.plot import plot
from knaplit._solution import Counts, Solution
from knaplit._solve import solve, solve_inverse
from knaplit._warm_up import warm_up

__version__ = "0.1.0"
__all__ = [
    "INSTANCE_CLASSES",
    "METHODS",
    "Changes",
    "Counts",
    "InputError",
    "Items",
    "KnapsackFunction",
    "LimitError",
    "OnlineKnapsack",
    "Rule",
    "Sensitivity",
    "Solution",
    "Step",
    "__version__",
    "alternatives",
    "example_path",
    "explore",
    "generate",
    "knapsack_function",
    "load",
    "plain",
    "read",
    "sensitivity",
    "solve",
    "solve_inverse",
    "warm_up",
]

KnapsackFunction._outlets = Outlets(plot, plot_items, to_csv, to_json, html_table)
answer_to_old_names()
