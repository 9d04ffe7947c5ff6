# From book/source/search/rows.ipynb (3fa277d0). Edited? `make untangle`.
"""Rules as inequalities, and what they say about each item's number of copies."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from knaplit._engine.runtime.run import Run
from knaplit._items import UNLIMITED
from knaplit._numbers.columns import column
from knaplit._numbers.exact import Array, ceil_units, floor_units
from knaplit._rule import Rule


class Row(NamedTuple):
    """The amounts times the copies of these items add up to at most `most`."""

    items: Sequence[int]
    amounts: Sequence[int]
    most: int
    rule: Rule | None = None

    def holds(self, counts: Sequence[int]) -> bool:
        """Tell whether a selection obeys the row."""
        pairs = zip(self.items, self.amounts, strict=True)
        return sum(amount * counts[i] for i, amount in pairs) <= self.most


def row_over(amounts: Array, most: int, rule: Rule | None = None) -> Row:
    """Make a row from one amount for each item."""
    items = amounts.nonzero()[0]
    return Row(items.tolist(), amounts[items].tolist(), most, rule)


def _rows_of_part(rule: Rule, size: int) -> Iterator[Row]:
    items = rule._members(size)
    amounts: Sequence[int] = [1] * len(items)
    places = 0
    if rule._amounts is not None:
        values = column(rule._amounts, "amount")
        (items, amounts, _, _), places = row_over(values.units, 0), values.places
        items = items if rule._of is None else list(map(rule._of.__getitem__, items))
    if rule._most is not None:
        yield Row(items, amounts, floor_units(rule._most, places), rule)
    if rule._least is not None:
        yield Row(items, [-a for a in amounts], -ceil_units(rule._least, places), rule)


def rows_of(rule: Rule, size: int) -> Iterator[Row]:
    """Yield the one or two rows of a count or of a limit, or those of each of its labels."""
    for part in rule._parts():
        yield from _rows_of_part(part, size)


class Ranges:
    """The fewest and the most copies of each item. The most may be UNLIMITED at first."""

    def __init__(self, upper: list[int]) -> None:
        self.lower, self.upper = [0] * len(upper), upper
        self.empty = False  # It is known that no selection obeys the rules.

    def extreme(self, row: Row, sign: int) -> int | None:
        """Return the largest (+1) or the least (-1) sum of a row, if there is one."""
        lower, upper, result = self.lower, self.upper, 0
        for i, amount in zip(row.items, row.amounts, strict=True):
            copies = upper[i] if amount * sign > 0 else lower[i]
            if copies == UNLIMITED:
                return None
            result += amount * copies
        return result

    def narrow(self, row: Row) -> None:
        """Drop the numbers of copies that break the row whatever else is chosen."""
        if (least := self.extreme(row, -1)) is None:
            return
        if (slack := row.most - least) < 0:
            self.empty = True
            return
        lower, upper = self.lower, self.upper
        for i, amount in zip(row.items, row.amounts, strict=True):
            if amount < 0:
                lower[i] = max(lower[i], upper[i] - slack // -amount)
            elif (most := lower[i] + slack // amount) < upper[i] or upper[i] == UNLIMITED:
                upper[i] = most

    def require(self, item: int) -> None:
        """Ask for at least one copy."""
        self.empty |= self.upper[item] == 0
        self.lower[item] = max(self.lower[item], self.upper[item] != 0)

    def exclude(self, item: int) -> None:
        """Allow no copy."""
        self.empty |= self.lower[item] > 0
        self.lower[item] = self.upper[item] = 0

    def follow(self, needs: Sequence[tuple[int, ...]], run: Run) -> None:
        """Require what required items need, and exclude what needs excluded items."""
        near: dict[int, list[tuple[int, ...]]] = {}
        for pair in run.watched(needs):
            for item in pair:
                near.setdefault(item, []).append(pair)
        waiting = list(needs)
        while waiting and not self.empty:
            run.check()
            item, other = waiting.pop()
            if self.lower[item] and not self.lower[other]:
                self.require(other)
                waiting += near[other]
            elif self.upper[item] and not self.upper[other]:
                self.exclude(item)
                waiting += near[item]

    def open_part(self, row: Row) -> Row | None:
        """Return a row without its settled items, or None if it cannot be broken."""
        lower, upper = self.lower, self.upper
        if (largest := self.extreme(row, 1)) is not None and largest <= row.most:
            return None
        if all(lower[i] < upper[i] for i in row.items):
            return row
        pairs = list(zip(row.items, row.amounts, strict=True))
        most = row.most - sum(a * lower[i] for i, a in pairs if lower[i] == upper[i])
        pairs = [(i, a) for i, a in pairs if lower[i] < upper[i]]
        self.empty |= not pairs
        return Row([i for i, _ in pairs], [a for _, a in pairs], most, row.rule)
