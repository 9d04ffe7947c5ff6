# From book/source/engine/plan.ipynb (159ac14f). Edited? `make untangle`.
"""Which path a job takes, and why. No other module holds a threshold for that."""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from knaplit._numbers.exact import Array, largest

METHODS = "auto", "dp", "nu", "ds", "ds-hs", "mix", "sweep", "blocks", "tiles", "two-lists"

CELLS_PER_STEP = 64  # One step of a merge takes about as long as so many cells.


@dataclass(frozen=True)
class Plan:
    """The thresholds. They change the work, and never the answer. Work is in merge steps."""

    # Interpreter or compiler
    start_compiler: float = 0.6  # seconds of interpreting; about what loading Numba costs
    long_job: float = 0.6  # seconds; a job that has needed so many will need many more
    seconds_an_item: float = 1e-5  # The interpreter's scans of the items take this long.
    compile_time: float = 45  # seconds that the compiler may need for one job

    # The method
    narrow: int = 8  # A window is narrow if it is less than this part of [0, hi].
    few_crossed: int = 8  # items of the greedy order; one sweep serves a window across them
    dp_items: int = 500  # With more, or with more cells, the DP repays a sort.
    dp_cells: int = 4 * 10**6
    dp_long_cells: int = 10**5  # the same, for cells that hold Python ints
    cells_an_item: int = 64  # times n; a table with more has mostly cells without a step
    direct_items: int = 2**14  # With more, the bookkeeping does not show beside the sort.
    direct_twins: int = 16  # If more than this part of the items repeat, bundles pay.
    few_copies: int = 2**10  # Where more unlimited ones fit, the search settles most.
    parts_a_worker: int = 16  # Parts differ in difficulty, and no worker should idle.

    # Rounds and tiles
    opening: int = 60_000  # the most work before we think of cures
    opening_room: int = 2048  # states; a longer list may do better as a table
    least_round: int = 12_000  # work that outweighs the return to Python
    longest_round: int = 2**24  # work between two looks at the clock
    first_tile: int = 4  # items that the greedy packing gains across it
    far_spread: int = 6  # tiles; states that spread so far would serve a wider one
    slight_tile: int = 10_000  # work; a tile with no more spends its time on starting

    # The form of the states
    tables: bool = True
    two_words: bool = True
    long_word_list: int = 2**17  # states; beyond, two lists of Python ints are faster

    # Cures for a hard sweep
    priced_items: int = 2**20  # One relaxation of more would keep us from the clock.
    priced_bytes: int = 2**24  # A price that needs more states is no good one.
    priced_sweeps: int = 24  # for one window
    fill_width: int = 32  # A table fills a window wider than this part of an item faster.
    fewest_free: int = 12  # items that an exact fill pairs; fewer are not worth the set-up
    most_free: int = 44  # The two lists then hold up to 2**22 states each.
    long_list: int = 2**13  # states; a shorter list is never joined by a second
    longer: int = 16  # nor is one that is not so many times as long as the answer
    trial_share: int = 8  # times the work so far, where two lists have few pairs to try
    next_trial: int = 16  # times as many states; the failed trials then cost little in all
    long_table: int = 2**20  # cells; two lists of `most_free` items are shorter than that
    epoch: int = 4096  # the least work between two pairings
    pairs_a_call: int = 2**16  # and so many more for each 4,096 points of the answer
    stored_lists: int = 64  # A replay that needs more halves its moves.
    tried_moves: int = 12  # To try all their subsets is quicker than to halve them.

    # The priced sweep
    cluster_options: int = 64  # Rows that leave more, unless they are a group, get prices.
    crowded_options: int = 4096  # the same, where that spares very many rows a price
    cluster_items: int = 32  # So do rows that tie more, whose options are slow to list.
    many_rows: int = 64  # From here on, the relaxation is most of the work.
    nest_share: float = (
        0.5  # of the choices; a wider row makes no nest, and stays at the root
    )
    near_row: float = 0.9  # of its largest amount; with no more slack, it is nearly tight
    deepest: int = 100  # nests within each other; each takes a few of Python's frames
    thin_row: int = 4  # choices; a row with no more may join nests that it cuts across
    first_list: int = 512  # states in the first pass, whose finds then bound the next
    rowless_list: int = 16  # times as many, where no row keeps finds from coming early
    first_moves: int = 64  # the cheapest moves, which alone take part in it
    nest_list: int = 8  # A list of the root may be so many times as long as a nest's.
    long_search: int = 2**13  # states; if none of them fits, perhaps nothing does
    few_ways: int = 8  # So many solves of the free items cost about as much as one pass.
    way_work: int = 2**17  # A further one waits until the sweep has done so much more.
    few_points: int = 16  # A tile with no more gains little from a split.
    easy_tile: int = 2**17  # work; a tile with no more spends its time on starting
    least_bend: float = 0.02  # of the gap, however hard the tiles are
    tile_bend: float = 0.4  # of the gap; the tangent may leave the relaxation by so much

    # Turns, and the tree
    lead: int = 4  # The method that has won the last turns gets so many times the work.
    favourite: str = ""  # This one gets all turns, unless it declines; for tests and pages.
    few_crossing: int = 2  # rows outside the nests; with no more, the sweep leads a window
    nest_work: int = 20_000  # What Python spends on one nest in one pass is worth so much.
    first_turn: int = 2**15  # work of the tree; about what it costs to start it
    longest_turn: int = 2**24  # After so much, the tree or the simplex always gives way.
    cp_sat_turn: int = 2**24  # its first, which must repay the second that it takes to load
    scout_choices: int = 16  # that the first scout may change
    scout_work: int = 14_000  # for each; that is a hundred nodes or two
    scout_share: int = 4  # The tree works so many times as long as the scouts that fail.

    # Departments
    composed_tiles: int = 3  # A narrower window needs too few points of their functions.
    department_entries: int = 128  # A larger one's function takes longer than its nest.
    department_states: int = 2**14  # So does one that needs a longer list.
    loose_department: int = 24  # entries that no row ties are taken so many at a time

    # The report
    most_stairs: int = 20_000  # More would make a page of several megabytes.
    range_work: int = (
        10**8
    )  # that all plans of the range may take, beyond the cost of a grid


_USUAL = Plan()
_current = ContextVar("plan", default=_USUAL)
current = _current.get


@contextmanager
def planned(**changes: Any) -> Iterator[None]:
    """Let the jobs that start in this block follow other thresholds."""
    token = _current.set(replace(current(), **changes))
    try:
        yield
    finally:
        _current.reset(token)


T = TypeVar("T")
log = logging.getLogger("knaplit.plan")


def _chosen(choice: T, why: str, *facts: object) -> T:
    log.debug(why, *facts)
    return choice


def patience(
    plan: Plan, process: float, job: float, waited: float, items: int, left: float
) -> float | None:
    """Return how long to wait for machine code, or None to leave the compiler alone.

    The process and the job have spent so many seconds in the interpreter. The job has
    `waited` so many for the compiler, and has so many `left`.
    """
    job += items * plan.seconds_an_item
    if job >= plan.long_job:
        return math.inf if left > plan.compile_time else job - waited
    return job - waited if process >= plan.start_compiler else None


def goes_direct(plan: Plan, items: int, lo: int, hi: int) -> bool:
    """Tell whether to try the job in one call."""
    return items <= plan.direct_items and plan.narrow * (hi - lo) < hi


def method_for(
    plan: Plan, items: int, crossed: int, lo: int, hi: int, machine: bool,
    fits: Callable[[int], bool], gaps_fit: Callable[[], bool],
) -> str:  # fmt: skip
    """Name the method for a window across which the greedy packing gains `crossed` items."""
    facts = "for [%s, %s], which crosses %s of %s items", lo, hi, crossed, items
    tabled = plan.narrow * (hi - lo) >= hi and fits(24 * hi)
    cells = plan.dp_cells if machine else plan.dp_long_cells
    if tabled and items < plan.dp_items and items * hi <= cells:
        method, why = "dp", "the whole table is small"
    elif crossed <= plan.few_crossed:
        method, why = "sweep", "one tangent serves it"
    elif tabled and machine and hi <= plan.cells_an_item * items**2 and gaps_fit():
        method, why = "blocks", "it is wide, and a table's cells are well used"
    else:
        method, why = "tiles", "it needs several tangents, and no table suits it"
    return _chosen(method, f"{method} {facts[0]}: {why}", *facts[1:])


def makes_bundles(sample: int, kinds: int) -> bool:
    """Tell whether so few kinds of item in a sample repay the second sort that finds twins."""
    if sample < 16 or 4 * kinds > 3 * sample:
        return False
    return _chosen(True, "bundles: %s neighbouring items are of %s kinds", sample, kinds)


def bundles_the_unlimited(plan: Plan, copies: int) -> bool:
    """Tell whether unlimited items, of which at most so many fit, count as plain copies."""
    return copies <= plan.few_copies


def parts_for(plan: Plan, method: str, width: int, workers: int, picked: bool) -> int:
    """Return the number of parts for so many workers. The method was `picked` or named."""
    if method in ("dp", "nu", "blocks"):
        return _chosen(1, "one part: %s starts from zero, so a second repeats it", method)
    if method == "sweep" and picked:
        return _chosen(
            1, "one part: the sweep of a narrow window is no more work than half"
        )
    parts = max(1, min(width, workers * (1 if method == "sweep" else plan.parts_a_worker)))
    return _chosen(parts, "%s parts of %s for %s workers", parts, method, workers)


def update_for(matters: bool, mergeable: bool) -> str:
    """Say how the online function takes in a change: "keep", "merge" or "sweep"."""
    if not matters:
        return _chosen("keep", "keep the points: the item's loss exceeds the gap")
    if mergeable:
        return _chosen("merge", "merge: the points below the window reach far enough")
    return _chosen("sweep", "sweep afresh: the points that we hold do not settle it")


def round_for(plan: Plan, points: int, rounds: int) -> int:
    """Return the work of a round: a few times that of its guide, and more as they settle."""
    return min((plan.least_round + 3 * points) * (1 + rounds // 3), plan.longest_round)


def next_tile(plan: Plan, items: int, width: int, spread: int, work: int) -> int:
    """Return the items across the next tile, given how the states spread in the last."""
    if spread > plan.far_spread * width or work <= plan.slight_tile:
        return 2 * items
    close = 2 * spread < plan.far_spread * width
    return max(items // 2, min(plan.first_tile, 2)) if close else items


def is_dense(plan: Plan, states: int, cells: int, cell_bytes: int = 4) -> bool:
    """Tell whether a table of so many cells is faster than a list of so many states."""
    cost = cell_bytes if cell_bytes <= 8 else 4 * cell_bytes  # without vector instructions
    return plan.tables and cells * cost <= 8 * CELLS_PER_STEP * states


def takes_two_words(plan: Plan, total: int) -> bool:
    """Tell whether a sweep of Python ints with this largest total should use two words."""
    if plan.two_words and total < 2**124:
        return _chosen(True, "two words: the totals have %s bits", total.bit_length())
    return _chosen(False, "Python ints: the totals have %s bits", total.bit_length())


def leaves_two_words(
    plan: Plan, states: int, points: int, *, on_a_line: bool, doubling: bool, stuck: bool
) -> bool:
    """Tell whether a sweep in two words should start again on Python ints."""
    if on_a_line:
        return _chosen(True, "Python ints: the cardinality bound needs exact products")
    if states > plan.longer * points and (
        stuck or (doubling and states > plan.long_word_list)
    ):
        return _chosen(True, "Python ints: a list of %s states needs a second", states)
    return False


def tries_a_price(
    plan: Plan, weights: Array, profits: Array, last: int, total: int
) -> bool:
    """Tell at a glance whether the count may keep the gap open at the break item `last`."""
    if not 0 < last < len(weights) <= plan.priced_items or total >= 2**400:
        return False  # The count cannot vary, or floats cannot hold the relaxation.
    light, poorest = (
        np.sort(weights[last : last + 64])[:2],
        profits[profits[:last].argmin()],
    )
    more_fit = len(light) == 2 and light[0] + light[1] <= largest(weights[:last])
    if more_fit and largest(profits[last:]) - poorest > profits[last]:
        return False  # More items would fit, and fewer would do.
    return _chosen(True, "a price on each item: the count may be what keeps the gap open")


def tries_a_fill(plan: Plan, crossed: int, width: int, heaviest: int) -> bool:
    """Tell whether items on a line should look for exact fills of this window."""
    if crossed > plan.few_crossed or plan.fill_width * width > heaviest:
        return False  # A table serves so wide a window better.
    return _chosen(True, "exact fills: the items lie on a line, and the window is narrow")


def tries_swaps(items: int, heaviest: int) -> bool:
    """Tell whether there are so many pairs of items that a swap should fill any capacity."""
    return items**2 >= 8 * heaviest


def table_hands_over(plan: Plan, items: int, total: int, cells: int, width: int) -> bool:
    """Tell whether two lists should replace a table, for items on a line."""
    few = items <= plan.most_free + 4 and total >= 32 * plan.long_table
    if few and cells >= max(plan.long_table, 64 * width):
        return _chosen(True, "two lists: %s items fill %s cells of a table", items, cells)
    return False


def budget_for_two_lists(
    plan: Plan, states: int, points: int, work: int, tried: int, *,
    single: bool, on_a_line: bool, stuck: bool,
) -> float:  # fmt: skip
    """Return the work that two lists may try in place of a list that is no table's.

    The window is a `single` capacity or not. The last trial was with `tried` states.
    """
    if states < max(plan.long_list, plan.longer * points):
        return 0
    if stuck or (single and on_a_line):
        why = "the memory allows no more" if stuck else "few of them dominate others"
        return _chosen(math.inf, "two lists for good: %s states, and %s", states, why)
    if states < max(4 * plan.long_list, plan.next_trial * tried):
        return 0
    share = plan.trial_share if single or on_a_line else 1
    return _chosen(share * work, "two lists on trial: %s states", states)


def options_for(plan: Plan, rows: int, failed: int) -> int:
    """Return the most options of a cluster, among so many rows of which some `failed`."""
    return (
        plan.crowded_options
        if rows > plan.many_rows and not failed
        else plan.cluster_options
    )


def has_departments(plan: Plan, entries: int, sizes: list[int], spans: Array) -> bool:
    """Tell whether to list the functions of departments with so many of the `entries` each.

    The copies of each item can vary by its span, which must fit into a byte.
    """
    most = min(plan.department_entries, plan.nest_share * entries)
    if max(sizes) > most or largest(spans) > 127:
        return False
    return _chosen(True, "departments: no rows tie more than %s entries", max(sizes))


def composes_a_window(plan: Plan, tiles: int) -> bool:
    """Tell whether a window of about so many tiles repays the functions of departments."""
    return tiles >= plan.composed_tiles


def has_a_free_node(free: int, clusters: int) -> bool:
    """Tell whether the free items, and not the clusters, are the bulk of a job."""
    return free >= 2 * clusters


def work_for_ways(plan: Plan, ways: int, answers: int, free: int) -> int:
    """Estimate the work of so many solves of the free items for each of some answers."""
    return ways * answers * (plan.way_work + 100 * free)


def first_leader(plan: Plan, crossing: int, nested: int, window: bool) -> str:
    """Guess which method will win, given how many rows nest and how many do not. It may be none."""
    if crossing <= plan.few_crossing:
        return "sweep" if window else ""
    return "tree" if window or not nested else ""


def head_start(plan: Plan, crossing: int, first_pass: int, compiler: bool) -> int:
    """Return the work that the sweep may do before the tree, which needs the `compiler` more."""
    if crossing > plan.few_crossing:
        return 0
    return plan.lead ** (1 if compiler else 3) * (first_pass + plan.first_turn)


def share_of(plan: Plan, method: str, leader: str) -> float:
    """Return how much work a method may do while another does one step."""
    if method == plan.favourite:
        return math.inf
    return plan.lead if method == leader else 1


def won_by(method: str, work: int) -> str:
    """Note which method has ended a job, after so much work of its own."""
    return _chosen(method, "won by %s, after %s steps of its own", method, work)


def halves_may_fit(plan: Plan, rows: int, points: int) -> bool:
    """Tell whether to split a priced tile that lacks memory, before CP-SAT gets each point."""
    if not rows or points <= plan.few_points:
        return False
    return _chosen(True, "two tiles: one of %s points does not fit into memory", points)


def seeks_the_lightest(plan: Plan, states: float) -> bool:
    """Tell whether a list of so many states, of which none fits, calls for a check."""
    if states <= plan.long_search:
        return False
    return _chosen(True, "the lightest selection: none of %s states fits", states)


def turn_for(plan: Plan, turns: int) -> int:
    """Return the work of the tree's next turn, if it has had so many."""
    return int(min(plan.first_turn * 1.3 ** min(turns, 99), plan.longest_turn))


def active_rows(plan: Plan, slacks: Array, sizes: Array, choices: int) -> Array:
    """Mark the rows that a sweep obeys from its start, given their slack in the relaxation.

    One move may break a row that is nearly tight. If it is narrow, a nest for it costs less
    than a pass in vain.
    """
    narrow = sizes <= plan.nest_share * choices
    return np.asarray(slacks <= plan.near_row * narrow)


def first_pass(plan: Plan, strict: int, nests: int) -> tuple[int, int]:
    """Return the states and the moves of a first pass. Rows or ranks make it `strict`."""
    if strict:
        return plan.first_list, plan.first_moves * (1 + nests // 3)
    return plan.first_list * plan.rowless_list, 2 * plan.first_moves


def next_pass(states: int, moves: int, found: int, cuts: int) -> tuple[int, int]:
    """Return the states and the moves of the next pass. The last one cut its lists so often."""
    return (max(4 * states, 2 * found), 2 * moves) if cuts else (states, 4 * moves)


def bend_for(plan: Plan, gap: float, work: int) -> float:
    """Return how far a priced tile's tangent may stray, after a tile with this gap and work.

    The harder the tiles are, the faster their work grows with the gap.
    """
    return gap * max(
        plan.tile_bend * min(plan.easy_tile / max(work, 1), 1) ** 0.5, plan.least_bend
    )
