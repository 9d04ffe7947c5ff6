# From book/source/files/amounts.ipynb (e6b0a555). Edited? `make untangle`.
"""Check the columns that a reader has found, and make items of them."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import Any, TypeAlias

import numpy as np

from knaplit._errors import InputError, refusal
from knaplit._files.cells import (
    Cell,
    Figures,
    Percent,
    Uncalculated,
    as_text,
    is_dash,
    is_number,
    numbers_in,
    shortest,
    undressed,
)
from knaplit._files.headers import words_of
from knaplit._files.marks import is_loss, is_no, is_unlimited
from knaplit._files.names import Directory
from knaplit._files.request import (
    ID,
    SECOND,
    WORDED,
    Log,
    Request,
    called,
    column_option,
    kind_of,
    listed,
    quoted,
    roles_of,
    rows_named,
)
from knaplit._items import MAX_COPIES, UNLIMITED, Items
from knaplit._messages import Option, Words, message_of, say, told
from knaplit._numbers.columns import column as column_of
from knaplit._numbers.exact import (
    EXACT,
    Array,
    Column,
    Number,
    exact,
    floor_units,
    largest,
    stretched,
    text,
    to_places,
    trimmed,
    whole_array,
)
from knaplit._numbers.noise import harm_in_words, harm_to, noise_in, places_for


@dataclass(frozen=True)
class Found:
    """The cells of the weights and the profits, and perhaps of names, copies and rules."""

    titles: dict[str, str]
    cells: Mapping[str, Sequence[Cell]]
    rows: Sequence[int]
    budget: Figures | None = None
    point_is_usual: bool = True
    hinted: bool = False  # The budget is not plainly stated, and may be something else.
    unit: str = ""  # of the profits, if it stands under their title
    whole: "Found | None" = None  # with the rows that were left out, if there are rules
    others: Sequence[tuple[str, Sequence[Cell]]] = ()  # columns that only a report shows

    def without(self, indices: Collection[int]) -> "Found":
        """Leave out some of the rows."""
        if not indices:
            return self
        kept = [i for i in range(len(self.rows)) if i not in indices]
        cells = {role: [each[i] for i in kept] for role, each in self.cells.items()}
        others = [(title, [each[i] for i in kept]) for title, each in self.others]
        return replace(self, cells=cells, rows=[self.rows[i] for i in kept], others=others)

    def fault(self, role: str, index: int, cause: str) -> InputError:
        """Return an error that names the row, the column and the value of one cell."""
        row, cell = self.rows[index], self.cells[role][index]
        return Figures(self.titles[role], [cell], [row]).fault(0, cause)

    def named(self, indices: Collection[int]) -> str:
        """Name some rows in a message: by their numbers, and by their names if there are any."""
        rows = rows_named([self.rows[index] for index in indices])
        if names := self.cells.get("name"):
            return f"{rows} {called(names[index] for index in sorted(indices))}"
        return rows

    def ids(self) -> tuple[str, ...]:
        """Return the items' IDs, or none if no column has them."""
        return tuple(as_text(cell).strip() for cell in self.cells.get(ID, ()))

    def left_out(self, role: str) -> Iterator[tuple[int, Cell]]:
        """Yield the number of each row that gave no item, and its cell for a role."""
        if self.whole and role in self.whole.cells:
            kept, cells = set(self.rows), self.whole.cells[role]
            yield from (
                p for p in zip(self.whole.rows, cells, strict=True) if p[0] not in kept
            )


Numbers: TypeAlias = dict[str, Column]  # by role, and with the role "budget"

_PERCENT = re.compile(r"[%％]|per ?cent|pourcent|por ?c[ei]|pro[zc]ent|\b(?:pct|roi|irr)\b")
_IN_PERCENT = Option("profit_percent", True)
_AS_SHARE = say("If it is a percentage of the weight, use {}", _IN_PERCENT)


def _unsigned(cell: Cell) -> Cell:
    """Return 12 for a cell that shows 12%, and any other cell as it is."""
    if isinstance(cell, Percent):
        return cell.scaleb(2, EXACT)
    if isinstance(cell, str) and ("%" in cell or "％" in cell):
        digits = re.sub("[%％]", "", cell, count=1)
        return digits if is_number(digits) else cell
    return cell


def _mind_percentages(found: Found, request: Request, log: Log) -> None:
    """Report the percentages that are about to be read as plain numbers."""
    extra = [*request.limits, *found.cells.keys() & {SECOND}]
    for role in ["weight", *["profit"] * (not request.profit_percent), *extra]:
        title, cells = quoted(found.titles[role]), found.cells[role]
        advice = _AS_SHARE if role == "profit" else ""
        if Percent in set(map(type, cells)):
            log.note(
                f"{title} is shown in percent, and was read as stored: 12% as 0.12", advice
            )
        elif advice and _PERCENT.search(
            f"{title} {found.unit}".casefold().replace("_", " ")
        ):
            log.note(f"{title} was read as the profit itself", advice)


def _in_percent(found: Found, log: Log) -> Found:
    """Take the percent signs off the profits."""
    cells = found.cells["profit"]
    bare = list(map(_unsigned, cells))
    plain = [undressed(str(a)) for a, b in zip(cells, bare, strict=True) if a is b]
    if unit := next((parts[1] for parts in plain if parts and parts[1]), None):
        title = quoted(found.titles["profit"])
        raise refusal(say("{} is in {}, so {} does not fit", title, unit, _IN_PERCENT))
    if any(plain) and all(re.match(r"-?0?[.,]|-?[01]$", p[0]) for p in plain if p):
        log.note(
            "a profit with no percent sign counts in percent too, so 0.12 is 0.12%. "
            "If it means 12%, multiply the column by 100"
        )
    return replace(found, cells={**found.cells, "profit": bare})


Faults: TypeAlias = dict[int, InputError]  # by the index of the row
Advice: TypeAlias = Callable[[int], Words]  # for the row with this number, or ""
SKIP = Option("skip_bad_rows", True)
SHOWN = 20  # So many bad rows get a note each.


def leave_out(
    found: Found, faults: Faults, request: Request, log: Log, advice: Advice | None = None
) -> Found:
    """Leave out the bad rows with a note, or refuse the first of them."""
    order = sorted(faults)
    if order and len(order) == len(found.rows):
        raise faults[order[0]]
    for role, index in product(roles_of("required", found.cells), order):
        if not is_no(mark := found.cells[role][index]):
            raise refusal(
                faults[index],
                f"The row cannot be left out, since it has {quoted(mark)} "
                f"in column {quoted(found.titles[role])}",
            )
    if order and not request.skip_bad_rows:
        other = advice(found.rows[order[0]]) if advice else ""
        skip = say("Correct it, or leave out such rows with {}", SKIP)
        raise refusal(faults[order[0]], other or skip)
    for index in order[:SHOWN]:
        log.note(say("{}; the row is left out", faults[index]))
    if rest := [found.rows[i] for i in order[SHOWN:]]:
        log.note(f"{rows_named(rest)}: {len(rest):,} more bad rows left out")
    return found.without(faults)


def _unreadable(figures: dict[str, Figures], request: Request) -> Faults:
    faults: Faults = {}
    for role, column in figures.items():
        everywhere = len(column.faults) == len(column.cells)
        signed = [i for i in column.faults if _unsigned(column.cells[i]) != column.cells[i]]
        stray = request.skip_bad_rows and 2 * len(signed) < len(column.cells)
        if signed and not stray:
            share = told(_AS_SHARE, "Otherwise take the percent signs away")
            cure = share if role == "profit" else "Take the percent signs away"
            raise column.fault(signed[0], "is not a number", cure)
        if column.faults and everywhere:
            raise column.fault(
                0,
                f"{column.faults[0]}, and no row has a number there",
                say(
                    "Leave only numbers in that column, or choose another with {}",
                    column_option(role),
                ),
            )
        faults = {i: column.fault(i, cause) for i, cause in column.faults.items()} | faults
    return faults


_IF_MEANT = {"weight": "a refund or a saving", "budget": "meant"}


def _out_of_range(figures: dict[str, Figures], numbers: Numbers, signed: bool) -> Faults:
    faults: Faults = {}
    for role, column in numbers.items():
        units, one = column.units, 10**column.places
        tests: list[tuple[Array, str, Words]] = []  # which cells, the cause, and the advice
        if role in _IF_MEANT and not signed:
            allow = say(
                "If it is {}, use {}", _IF_MEANT[role], Option("allow_negative", True)
            )
            tests.append((units < 0, "is negative", allow))
        if role == "quantity":
            endless = "For any number of copies, write 'unlimited'"
            tests.append((units < 0, "is negative", endless))
            copies = units.astype(object)
            unfit = (copies % one != 0) | (copies // one > MAX_COPIES)
            tests.append((unfit, f"must be a whole number up to {MAX_COPIES:,}", ""))
        if role == "budget":
            tests.append((units != units[:1], "is a second budget; keep only one", ""))
        for where, cause, advice in tests:
            for index in np.flatnonzero(where).tolist():
                faults.setdefault(index, figures[role].fault(index, cause, advice))
                if role == "budget":  # It belongs to no item, so it cannot be left out.
                    raise figures[role].fault(index, cause, advice)
    return faults


def _rounded(column: Column, places: int | None) -> Column:
    if places is None or column.places <= places:
        return column
    units = [floor_units(to_places(number, places), places) for number in column]
    return shortest(Column(whole_array(units), places))


def _mind_rounding(
    figures: list[Figures], values: list[Column], request: Request, log: Log
) -> None:
    if (places := request.places) is None:
        return
    harms = {
        i: harm
        for i, column in enumerate(values)
        if column.places > places
        and (harm := harm_to(np.array(list(map(float, column))), places))
    }
    for i, harm in islice(harms.items(), 1):
        what = f"the {figures[i].title} of row {figures[i].rows[harm.place]}"
        number = exact(values[i][harm.place], what)
        log.note(harm_in_words(what, number, places, [*harms.values()]))


def _unstated(found: Found, role: str) -> list[int]:
    """List the cells of a limit's column that say nothing, and so mean 0."""
    cells = found.cells[role]
    empty = {cell for cell in set(cells) if isinstance(cell, str) and is_dash(cell)}
    return [index for index, cell in enumerate(cells) if cell in empty] if empty else []


def _amounts(found: Found, request: Request) -> tuple[dict[str, Sequence[Cell]], list[int]]:
    """Return the columns of numbers, and where a 0 stands in for unlimited copies."""
    kinds = "weight", "profit", "quantity", "limit", kind_of(SECOND)
    amounts = {role: cells for role, cells in found.cells.items() if kind_of(role) in kinds}
    for role in request.limits:
        if empty := set(_unstated(found, role)):
            amounts[role] = [
                0 if i in empty else cell for i, cell in enumerate(amounts[role])
            ]
    copies = amounts.get("quantity", ())
    if not (words := set(filter(is_unlimited, set(copies)))):
        return amounts, []
    amounts["quantity"] = [0 if cell in words else cell for cell in copies]
    return amounts, [index for index, cell in enumerate(copies) if cell in words]


def _mind_spelling(
    found: Found, figures: dict[str, Figures], values: Numbers, request: Request, log: Log
) -> None:
    """Note the cells whose number is not what their digits say."""
    for role, column in figures.items():
        title = quoted(column.title)
        if role in request.limits and (empty := _unstated(found, role)):
            log.note(f"{found.named(empty)}: blank in column {title}, which was read as 0")
        examples = [
            f"{quoted(column.cells[index])} as {text(trimmed(values[role][index]))}"
            for index in column.scaled.values()
        ]
        if examples:
            parts = (undressed(str(cell)) for cell in column.cells)
            mixed = not all(each and each.scale for each in parts)
            log.note(
                f"in column {title}, amounts were read in full: {', '.join(examples)}",
                "Those without a suffix stay as they are, whatever the title says"
                if mixed
                else "",
            )


def _calculated(found: Found, request: Request, log: Log) -> Found:
    """Refuse the formulas that have no result. In an amount, they make a bad row."""
    budget = found.budget.cells if found.budget else ()
    faults: Faults = {}
    for role, cells in {**found.cells, "budget": budget}.items():
        if role != "name" and Uncalculated in set(map(type, cells)):
            errors = {i: c.fault() for i, c in enumerate(cells) if type(c) is Uncalculated}
            if role == "budget" or kind_of(role) in WORDED or not request.skip_bad_rows:
                raise errors[min(errors)]
            faults = errors | faults
    return leave_out(found, faults, request, log)


def _good_rows(
    found: Found, request: Request, log: Log, advice: Advice | None
) -> tuple[Found, Numbers]:
    found = _calculated(found, request, log)
    if request.profit_percent:
        found = _in_percent(found, log)
    while True:
        amounts, endless = _amounts(found, request)
        figures = {r: Figures(found.titles[r], amounts[r], found.rows) for r in amounts}
        if not (faults := _unreadable(figures, request)):
            figures |= {"budget": found.budget} if found.budget else {}
            values = numbers_in([*figures.values()], request.decimal, found.point_is_usual)
            rounded = (_rounded(column, request.places) for column in values)
            numbers = dict(zip(figures, rounded, strict=True))
            if not (faults := _out_of_range(figures, numbers, request.allow_negative)):
                if endless:
                    numbers["quantity"].units[endless] = UNLIMITED
                _mind_rounding(list(figures.values()), values, request, log)
                _mind_spelling(
                    found, figures, dict(zip(figures, values, strict=True)), request, log
                )
                return found, numbers
        found = leave_out(found, faults, request, log, advice)


def checked(
    found: Found, request: Request, log: Log, advice: Advice | None = None
) -> tuple[Found, Numbers]:
    """Return the good rows, and their numbers."""
    noted, log.titles = len(log.notes), found.titles
    try:
        return _good_rows(found, request, log, advice)
    except InputError as error:
        if not found.budget or not (found.hinted or request.spare_budget):
            raise
        log.notes[noted:] = [message_of(error).at("no budget was taken from the file")]
    return _good_rows(replace(found, budget=None), request, log, advice)


def _mind_noise(found: Found, numbers: Numbers, request: Request, log: Log) -> None:
    long = [
        r for r, c in numbers.items() if c.places > 3 and largest(abs(c.units)) >= 10**12
    ]
    if request.places is not None or not long:
        return
    noise = [(role, each) for role in long for each in noise_in(list(numbers[role]))]
    if noise:
        role, first = noise[0]
        rows = found.budget.rows if found.budget and role == "budget" else found.rows
        fitting = any(role not in ("profit", SECOND) for role, _ in noise)
        places = places_for(numbers.values(), [each for _, each in noise], fitting)
        log.note(
            f"row {rows[first.place]}: {text(first.number)} looks like "
            f"{text(first.meant)} with floating-point noise, but was taken as it is",
            say("To round the file's numbers, use {}", Option("places", places)),
        )


def _mind_direction(found: Found, request: Request, log: Log) -> None:
    """Note a profit whose title says that less of it is better."""
    if not request.loss and is_loss(words_of(title := found.titles["profit"])):
        log.note(
            f"{quoted(title)} was read as a profit, so it is made as large as can be",
            say(
                "To make it least, choose it with {} instead", Option("loss_column", title)
            ),
        )
    if is_loss(words_of(title := found.titles.get(SECOND, ""))):
        log.note(
            f"{quoted(title)} is made as large as can be",
            say(
                "To make it least, give it as {}, and the other profit as {}",
                Option("loss_column"),
                Option("second_column"),
            ),
        )


def _set_weights(
    found: Found, numbers: Numbers, request: Request, log: Log
) -> dict[int, Number]:
    """Give some items other weights, also in the limits on that column. Return the old ones."""
    known = Directory(found.cells.get("name", ()), found.ids())
    weights, old = list(numbers["weight"]), {}
    for name, weight in request.weights:
        index = known.meant(
            "set_weight", name, numbers["weight"], numbers["profit"], request
        )
        if index >= len(weights):
            raise InputError(
                f"there is no item {index}: {len(weights):,} items count from 0"
            )
        old[index], weights[index] = numbers["weight"][index], weight
    old = {index: weight for index, weight in old.items() if weight != weights[index]}
    kept = {}
    for role in "weight", *roles_of("limit", numbers):
        if found.cells[role] == found.cells["weight"]:
            numbers[role] = column_of(weights, "weight")
        elif using := [index for index in old if numbers[role].units[index]]:
            kept[found.titles[role]] = using
    if kept:
        log.note(
            f"{found.named(set().union(*kept.values()))}: only {quoted(found.titles['weight'])} "
            f"was changed, so the limits on {listed([*kept])} still count what the file says",
            "To change those amounts too, edit the file",
        )
    return old


def items_of(found: Found, numbers: Numbers, request: Request, log: Log) -> Items:
    """Make items of checked numbers."""
    _mind_percentages(found, request, log)
    _mind_noise(found, numbers, request, log)
    _mind_direction(found, request, log)
    replaced = _set_weights(found, numbers, request, log) if request.weights else {}
    weights, profits, budget = numbers["weight"], numbers["profit"], numbers.get("budget")
    if request.profit_percent:
        shares = weights.units.astype(object) * profits.units.astype(object)
        profits = shortest(Column(shares, weights.places + profits.places + 2))
    if request.loss:
        profits = Column(stretched(profits.units, -1), profits.places)
    if SECOND in numbers:
        log.second = found.titles[SECOND], shortest(numbers[SECOND])
    copies: Any = numbers["quantity"].units if "quantity" in numbers else None
    if copies is not None and UNLIMITED in copies:
        copies = [math.inf if each == UNLIMITED else each for each in copies.tolist()]
    share = "loss" if request.loss else "profit"
    items = Items(
        weights=weights,
        profits=profits,
        names=found.cells.get("name", found.ids() or None),
        quantities=[math.inf] * len(found.rows) if request.unlimited else copies,
        capacity=budget[0] if budget is not None and len(budget.units) else None,
        weight_label=found.titles["weight"],
        profit_label=share if request.profit_percent else found.titles["profit"],
        places=request.places,
        allow_negative=request.allow_negative,
    )
    items._losses, items._ids = request.loss, found.ids()
    items._replaced = tuple(replaced.items())
    items._columns = tuple((t, tuple(map(as_text, cells))) for t, cells in found.others)
    return items
