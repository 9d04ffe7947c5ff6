# From book/source/warm_up.ipynb (7362b23e). Edited? `make untangle`.
"""Compile all of the engine's loops ahead of the first job."""

from knaplit._engine.plan import METHODS, planned
from knaplit._instances import generate
from knaplit._items import Items
from knaplit._knapsack_function import knapsack_function
from knaplit._online import OnlineKnapsack
from knaplit._questions import sensitivity
from knaplit._rule import Rule
from knaplit._solve import solve


def _every_way(items: Items, methods: tuple[str, ...] = ("auto",)) -> None:
    """Ask for a window and a selection, the short way and the long one."""
    hi = int(items.total_weight) // 2
    for method in methods:
        knapsack_function(items, hi - hi // 10, hi, method, progress=False)
    solve(items, hi, progress=False)
    with planned(direct_items=-1, opening=0, longest_round=1, stored_lists=2):
        solve(items, hi, progress=False)
        knapsack_function(items, hi - hi // 10, hi, "sweep", progress=False)


def warm_up() -> None:
    """Compile everything now, or load it from the cache.

    Without this, a job starts uncompiled, and turns to the compiler if it proves to be long.
    Call it when a server starts, when an image is built, or before timing anything. With an
    empty cache it takes about a minute, and afterwards a second or two.

    Examples
    --------
    >>> import knaplit as kl
    >>> kl.warm_up()  # doctest: +SKIP
    """
    small = generate("uncorrelated", 20, max_value=50)
    with planned(long_job=0):
        Items(weights=small.weights, profits=small.profits / 7)  # the digits of floats
        for unit in 1, 2**32, 2**70:  # narrow cells, wide cells and two words
            profits = [unit * profit + 1 for profit in small.profits.tolist()]
            items = Items(weights=small.weights, profits=profits)
            _every_way(items, METHODS if unit < 2**62 else ("auto",))
        for kind in "strongly-correlated", "almost-strongly-correlated":
            _every_way(generate(kind, 20, max_value=10**6))
        for method in "sweep", "tree":
            with planned(favourite=method):
                sensitivity(small.with_rules(Rule.at_most(5)), progress=False)
        online = OnlineKnapsack(20, 30, progress=False)
        for weight, profit in zip(small.weights, small.profits, strict=True):
            online.add(weight, profit)
