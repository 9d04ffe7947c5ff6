# From book/source/engine/plan.ipynb (5c5867b6). Edited? `make untangle`.
"""The methods by name, and the choice among them that `auto` makes."""

from collections.abc import Callable

from knaplit._engine.bounds import Greedy, greedy_of
from knaplit._engine.paper.dp import dp
from knaplit._engine.paper.ds import ds, ds_hs
from knaplit._engine.paper.mix import mix
from knaplit._engine.paper.nu import nu
from knaplit._engine.problem import Problem, Staircase
from knaplit._engine.ranking import bundled, efficiency_order, rank
from knaplit._engine.runtime.run import SMALL_JOB, Run
from knaplit._engine.sweep.direct import directly
from knaplit._engine.sweep.driver import sweep_of, two_lists_ranked
from knaplit._engine.sweep.lagrangian import settled, sweep_ranked
from knaplit._engine.sweep.two_words import window_in_words
from knaplit._engine.wide.blocks import blocks_ranked, gaps_fit
from knaplit._engine.wide.tiles import tiles_ranked

AS_GIVEN: dict[str, Callable[[Problem, int, int, Run], Staircase]] = {
    "dp": dp,
    "nu": nu,
    "ds": ds,
    "ds-hs": ds_hs,
    "mix": mix,
}
IN_ORDER: dict[str, Callable[[Greedy, int, int, Run], Staircase]] = {
    "sweep": sweep_ranked,
    "blocks": blocks_ranked,
    "tiles": tiles_ranked,
    "two-lists": two_lists_ranked,
}
METHODS = ("auto", *AS_GIVEN, *IN_ORDER)


def pick(greedy: Greedy, lo: int, hi: int, run: Run) -> str:
    """Name the method that should be fastest for this window."""
    n = len(greedy.weights)
    wide = 8 * (hi - lo) >= hi
    table_fits = run.fits(24 * hi)
    cells = 10**5 if greedy.weights.dtype == object else 4 * 10**6
    if wide and table_fits and n < SMALL_JOB and n * hi <= cells:
        return "dp"
    if greedy.break_item(hi) - greedy.break_item(lo) <= 8:
        return "sweep"
    if (
        wide
        and table_fits
        and hi <= 64 * n * n
        and greedy.weights.dtype != object
        and gaps_fit(greedy, hi)
    ):
        return "blocks"
    return "tiles"


def compute(
    problem: Problem, lo: int, hi: int, method: str, run: Run
) -> tuple[Staircase, str]:
    """Run a method, or the one that `auto` picks. Return the points and its name."""
    if method in AS_GIVEN:
        return AS_GIVEN[method](problem, lo, hi, run), method
    order = efficiency_order(problem, run)
    narrow = method == "auto" and 8 * (hi - lo) < hi
    played = directly(problem, order, lo, hi, run) if narrow else None
    if played and played.over:
        return played.states.window(lo, hi).copy(), "sweep"
    items = rank(problem, run, order)
    bundles = bundled(items, run)
    greedy = greedy_of(bundles.items if bundles else items, run)
    if played and not bundles:
        return settled(sweep_of(greedy, lo, hi, run), played), "sweep"
    method = pick(greedy, lo, hi, run) if method == "auto" else method
    if method == "dp":
        return dp(problem, lo, hi, run), method
    long = method in ("sweep", "tiles") and greedy.weights.dtype == object
    if long and (stairs := window_in_words(greedy, lo, hi, run)):
        return stairs, method
    return IN_ORDER[method](greedy, lo, hi, run), method
