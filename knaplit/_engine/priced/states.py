# From book/source/engine/priced/states.ipynb (e4f24588). Edited? `make untangle`.
"""States as rows of machine words: how they are moved, judged and thinned out."""

from typing import NamedTuple

import numpy as np

from knaplit._engine.priced.choices import LIMB
from knaplit._engine.runtime.compiler import compiled_form_of, kernel
from knaplit._numbers.exact import Array


class Layout(NamedTuple):
    """The columns of a state: slacks, the room, the profit, and a bit for each move."""

    closed: int  # The slacks before this column are settled here, and then dropped.
    room: int
    profit: int
    bits: int
    twins: int  # If this is not 0, so many equally heavy states stay, and none dominates.
    carries: Array  # 1 in each column that continues the number in the column before it
    prices: Array  # for the columns before the bits
    checked: Array  # the columns that must end at 0 or more


class Outlook(NamedTuple):
    """What the moves that are still to come cost at least."""

    loss: float  # any one of them
    raising: Array  # each unit that a checked column is to rise
    lowering: Array  # each unit of it that is used up, or else is left over
    free: Array  # units that may be left over at no cost


def carried(states: Array, layout: Layout) -> Array:
    """Bring every word of a long number but its first back into [0, 2**LIMB), in place."""
    for column in layout.carries.nonzero()[0][::-1]:
        states[..., column - 1] += states[..., column] >> LIMB
        states[..., column] &= 2**LIMB - 1
    return states


def heights(states: Array, layout: Layout, outlook: Outlook) -> tuple[Array, Array]:
    """Bound what further moves can make of each state, and say what it is worth as it is."""
    values, slacks = states[:, : layout.bits] @ layout.prices, states[:, layout.checked]
    missing = np.maximum(-slacks - layout.carries[layout.checked + 1], 0)
    spare = np.maximum(slacks - outlook.free, 0)
    costs = missing * outlook.raising + spare * outlook.lowering
    worth = values - spare @ layout.prices[layout.checked]
    worth[(slacks < 0).any(1)] = -np.inf
    return values - costs.max(1, initial=outlook.loss), worth


@kernel
def _value_at(states: Array, at: int, layout: Layout) -> float:
    value = 0.0
    for column in range(layout.bits):
        value += states[at, column] * layout.prices[column]
    return value


@kernel
def _heights_at(
    states: Array, at: int, value: float, layout: Layout, outlook: Outlook
) -> tuple[float, float]:
    cost, worth = outlook.loss, value
    for q in range(len(layout.checked)):
        column = layout.checked[q]
        slack = states[at, column]
        if slack < 0:
            cost = max(cost, (-slack - layout.carries[column + 1]) * outlook.raising[q])
            worth = -np.inf
        elif slack > outlook.free[q]:
            cost = max(cost, (slack - outlook.free[q]) * outlook.lowering[q])
            worth -= (slack - outlook.free[q]) * layout.prices[column]
    return value - cost, worth


@compiled_form_of(heights)
def _heights(states: Array, layout: Layout, outlook: Outlook) -> tuple[Array, Array]:
    hope, worth = np.empty(len(states)), np.empty(len(states))
    for at in range(len(states)):
        value = _value_at(states, at, layout)
        hope[at], worth[at] = _heights_at(states, at, value, layout, outlook)
    return hope, worth


def extend(
    states: Array, size: int, end: int, move: Array, layout: Layout, outlook: Outlook,
    least_hope: float, least_worth: float,
) -> int:  # fmt: skip
    """Write the moved copies of the first states from `end` on, if they are high enough."""
    moved = carried(states[:size] + move, layout)
    hope, worth = heights(moved, layout, outlook)
    moved = moved[(hope > least_hope) | (worth > least_worth)]
    states[end : end + len(moved)] = moved
    return end + len(moved)


@compiled_form_of(extend)
def _extend(
    states: Array, size: int, end: int, move: Array, layout: Layout, outlook: Outlook,
    least_hope: float, least_worth: float,
) -> int:  # fmt: skip
    gain = _value_at(move.reshape(1, -1), 0, layout)
    for at in range(size):
        value = _value_at(states, at, layout) + gain
        if value > least_hope:
            carry = 0
            for column in range(len(move) - 1, -1, -1):
                word = states[at, column] + move[column] + carry
                carry = (word >> LIMB) * layout.carries[column]
                states[end, column] = word - (carry << LIMB)
            hope, worth = _heights_at(states, end, value, layout, outlook)
            end += hope > least_hope or worth > least_worth
    return end


def front(states: Array, layout: Layout) -> Array:
    """Return the places of the states that are worth keeping, in falling order of their words.

    A state goes if one with the same slacks has at least its room and its profit.
    """
    order = np.arange(len(states))
    if layout.profit == 1 and not layout.twins:
        # A sort by one word then finds most that go.
        order = (~states[:, 0]).argsort(kind="stable")
        profits = states[:, 1][order]
        order = np.sort(order[profits == np.maximum.accumulate(profits)])
    order = order[np.lexsort(~states[order].T[::-1])]
    states, places = states[order], np.arange(len(order))
    differs = np.ones(states.shape, bool)
    differs[1:] = states[1:] != states[:-1]
    if layout.twins:
        distinct = differs.any(1)
        order, firsts = order[distinct], differs[distinct, : layout.profit].any(1)
        places = places[: len(order)]
        return order.compress(
            places - np.maximum.accumulate(places * firsts) < layout.twins
        )
    ranks = np.empty(len(order), np.int64)
    ranks[np.lexsort(~states.T[layout.profit : layout.bits][::-1])] = places
    ranks -= differs[:, : layout.room].any(1).cumsum(dtype=np.int64) * len(order)
    return order.compress(ranks == np.minimum.accumulate(ranks))


@kernel
def _first_difference(states: Array, a: int, b: int, start: int, stop: int) -> int:
    while start < stop and states[a, start] == states[b, start]:
        start += 1
    return start


@kernel
def _above(states: Array, a: int, b: int, start: int, stop: int) -> bool:
    column = _first_difference(states, a, b, start, stop)
    return bool(column < stop and states[a, column] > states[b, column])


@kernel
def _in_order(states: Array) -> Array:
    """Sort by merging the runs that are in order already, of which there are few."""
    size, width = states.shape
    order, merged = np.arange(size), np.empty(size, np.int64)
    starts, runs = np.empty(size + 3, np.int64), 0
    for at in range(size):
        if at == 0 or _above(states, at, at - 1, 0, width):
            starts[runs] = at
            runs += 1
    while runs > 1:
        starts[runs] = starts[runs + 1] = size
        for run in range(0, runs, 2):
            first, middle, stop = starts[run], starts[run + 1], starts[run + 2]
            a, b = first, middle
            for at in range(first, stop):
                if a == middle or (
                    b < stop and _above(states, order[b], order[a], 0, width)
                ):
                    merged[at], b = order[b], b + 1
                else:
                    merged[at], a = order[a], a + 1
            starts[run // 2] = first
        order, merged, runs = merged, order, (runs + 1) // 2
    return order


@compiled_form_of(front)
def _front(states: Array, layout: Layout) -> Array:
    order, kept, twins = _in_order(states), min(len(states), 1), 1
    for place in range(1, len(order)):
        at, last = order[place], order[kept - 1]
        column = _first_difference(states, at, last, 0, states.shape[1])
        if not layout.twins:
            stays = column < layout.room or _above(
                states, at, last, layout.profit, layout.bits
            )
        else:
            twins = 1 if column < layout.profit else twins + (column < states.shape[1])
            stays = column < states.shape[1] and twins <= layout.twins
        order[kept] = at
        kept += stays
    return order[:kept]


def gather(states: Array, places: Array, first: int, target: Array) -> None:
    """Copy the states at these places, from the column `first` on, to the start of `target`."""
    target[: len(places)] = states[places, first:]


@compiled_form_of(gather)
def _gather(states: Array, places: Array, first: int, target: Array) -> None:
    for at in range(len(places)):
        for column in range(target.shape[1]):
            target[at, column] = states[places[at], first + column]


@kernel
def taken(states: Array, places: Array) -> Array:
    """Return the states at these places."""
    target = np.empty((len(places), states.shape[1]), np.int64)
    gather(states, places, 0, target)
    return target
