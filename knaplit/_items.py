# From book/source/items.ipynb (f53e8478). Edited? `make untangle`.
"""The items of a knapsack problem, in the user's order, units and names."""

import copy
import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from knaplit._errors import InputError
from knaplit._numbers.columns import column, printed
from knaplit._numbers.digits import Printed
from knaplit._numbers.exact import (
    FLOATS,
    Array,
    Column,
    Number,
    Numeric,
    Whole,
    checked_places,
    dot,
    entries,
    exact,
    from_units,
    frozen,
    largest,
    minus,
    non_negative,
    places_of,
    stretched,
    text,
    total,
)
from knaplit._numbers.noise import Scales, doubt_columns, doubt_rounding
from knaplit._rule import Roster, Rule

MAX_COPIES = 10**15
UNLIMITED = -1  # stands for an infinite quantity


def _amounts(values: Iterable[Numeric] | Printed, what: str, places: int | None) -> Column:
    amounts = column(values, what, places=places)
    if amounts.units.min(initial=0) < 0:
        index = int(np.argmax(amounts.units < 0))
        raise InputError(
            f"the {what} of item {index} is negative: {text(amounts[index])}"
            + ". For a refund or a saving, give allow_negative=True" * (what == "weight")
        )
    return amounts


def _is_endless(value: object) -> bool:
    if isinstance(value, float):
        return value == math.inf
    if isinstance(value, str):
        return value.strip().lower().removeprefix("+") in ("inf", "infinity")
    return isinstance(value, (*FLOATS, Decimal)) and str(value) in ("inf", "Infinity")


def _copies(values: Iterable[Numeric], places: int | None) -> Array:
    endless = []
    whole = hasattr(values, "dtype") and np.asanyarray(values).dtype.kind in "iu"
    if not whole and not isinstance(values, Column):
        values = entries(values, "quantity")
        if not set(map(type, values)) <= {int}:
            endless = [index for index, value in enumerate(values) if _is_endless(value)]
        if len(endless) == len(values):
            return np.full(len(values), UNLIMITED, np.int64)
        for index in endless:
            values[index] = 0
    copies = _amounts(values, "quantity", places)
    if copies.places or largest(copies.units) > MAX_COPIES:
        for index, number in enumerate(copies):
            if number != int(number) or number > MAX_COPIES:
                raise InputError(
                    f"the quantity of item {index} must be a whole number "
                    f"up to {MAX_COPIES:,}: {text(exact(number, 'the quantity'))}"
                )
    if endless:
        copies.units[endless] = UNLIMITED
    return copies.units


def _rereadable(
    values: Iterable[Numeric], places: int | None
) -> Iterable[Numeric] | Printed:
    """Return the values in a form that is quick to read twice: for units, and for noise."""
    values = list(values) if isinstance(values, Iterator) else values
    return printed(values, places) or values


def _to_multiples(values: Column, step: Numeric, what: str, *, up: bool) -> list[Fraction]:
    size = Fraction(non_negative(step, f"the step for {what}"))
    if not size:
        raise InputError(f"the step for {what} must be above 0")
    sign = -1 if up else 1
    return [sign * (sign * Fraction(v) // size) * size for v in values]


def plain_state(state: dict[str, Any]) -> dict[str, Any]:
    """Ready a state for a pickle: its two columns become pairs, and their cache goes."""
    plain = dict(state)
    plain.pop("_numbers", None)
    for name in "_weights", "_profits":
        plain[name] = state[name].units, state[name].places
    return plain


def with_columns(state: dict[str, Any]) -> dict[str, Any]:
    """Turn the pairs back into columns. The first releases stored the columns themselves."""
    names = (name for name in ("_weights", "_profits") if isinstance(state[name], tuple))
    return state | {name: Column(*state[name]) for name in names}


class Items:
    """The things that may go into the knapsack.

    Numbers may be integers of any size, decimals, or text that spells a number.
    A float means its shortest printed form, so 0.1 is exactly one tenth.
    The input is copied, and an `Items` object never changes.

    Parameters
    ----------
    weights : list, NumPy array or pandas column
        What each item costs. Zero is allowed, and less with `allow_negative`.
    profits : list, NumPy array or pandas column
        What each item brings. An item whose profit is 0 or less is chosen only for the
        sake of a rule, or for its negative weight.
    names : list of str, optional
        A name for each item.
    quantities : list of int, optional
        How many copies of each item there are: `math.inf` for any number. By default
        there is one.
    capacity : number, optional
        The budget that came with the data.
    weight_label, profit_label : str, optional
        What to call the two columns in tables and plots, such as "Cost (USD)".
    places : int, optional
        Round each float to this many decimal places: those given here, and each float
        capacity or profit that is later asked of these items. Other numbers stay exact.
    allow_negative : bool, optional
        Accept negative weights, such as refunds and savings, and negative capacities.

    Warns
    -----
    UserWarning
        If there is no `places`, and floats look like short decimals with noise.
        If `places` changes a float by more than 5%, noise aside.

    Raises
    ------
    InputError
        If a weight is negative without `allow_negative`, a value is no finite number, or
        lengths differ.

    Examples
    --------
    >>> import knaplit as kl
    >>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])
    >>> len(items), items.total_weight
    (3, 12)
    >>> kl.Items(weights=[0.1, 0.2], profits=[1, 1]).total_weight
    Decimal('0.3')
    >>> kl.Items(weights=[0.1 + 0.2, 0.7], profits=[1, 1], places=2).total_weight
    Decimal('1.0')
    """

    _places: int | None = None  # These defaults are for a pickle that has none.
    _allow_negative = False
    _rules: tuple[Rule, ...] = ()
    _losses = False  # The user gave losses, and the profits are their negatives.
    _columns: tuple[tuple[str, tuple[str, ...]], ...] = ()  # the file's others, by title
    _ids: tuple[str, ...] = ()  # what rules may call the items, beside their names
    _replaced: tuple[tuple[int, Number], ...] = ()  # an item, and the file's own weight
    _pins: tuple[Rule, ...] = ()  # the rules that an option states for one item
    _steps: tuple[tuple[str, Number], ...] = ()  # a column that was rounded, and to what
    _bare = True  # no rules, no negative weights and no unlimited copies

    def __init__(
        self,
        *,
        weights: Iterable[Numeric],
        profits: Iterable[Numeric],
        names: Iterable[object] | None = None,
        quantities: Iterable[Numeric] | None = None,
        capacity: Numeric | None = None,
        weight_label: str = "weight",
        profit_label: str = "profit",
        places: Whole | None = None,
        allow_negative: bool = False,
    ) -> None:
        self._places = places = checked_places(places)
        self._allow_negative = bool(allow_negative)
        costs, gains = _rereadable(weights, places), _rereadable(profits, places)
        self._weights = (
            column(costs, "weight", places=places)
            if allow_negative
            else _amounts(costs, "weight", places)
        )
        self._profits = column(gains, "profit", places=places)
        self._names = None if names is None else tuple(map(str, entries(names, "name")))
        self._quantities = None if quantities is None else _copies(quantities, places)
        read = exact if allow_negative else non_negative
        self._capacity = (
            None if capacity is None else read(capacity, "the capacity", places)
        )
        refunds = allow_negative and self._weights.units.min(initial=0) < 0
        self._bare = not (refunds or self._endless().any())
        self._labels = str(weight_label), str(profit_label)
        others = {
            "profits": self._profits.units,
            "names": self._names,
            "quantities": self._quantities,
        }
        for what, values in others.items():
            if values is not None and len(values) != len(self):
                raise InputError(
                    f"unequal lengths: {len(self)} weights but {len(values)} {what}"
                )
        finest = max(
            self._weights.places, self._profits.places, places_of(self._capacity or 0)
        )
        given: dict[str, Any] = {
            "the weight of item {}": costs,
            "the profit of item {}": gains,
            "the capacity": [capacity],
        }
        if places is not None:
            doubt_rounding(given, places)
        elif finest > 3:  # Fewer places leave no room for noise.
            doubt_columns(given, profits=["the profit of item {}"])

    def __getstate__(self) -> dict[str, Any]:
        """Hold rules and plain data only."""
        return plain_state(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gives, or what a release stored."""
        vars(self).update(with_columns(state))

    @property
    def _scales(self) -> Scales:
        return Scales(self._places, self._weights.places, self._profits.places)

    def _roster(self) -> Roster:
        return Roster(len(self), self._names, self._ids, self._places)

    def _endless(self) -> Array:
        """Mark the items that have unlimited copies, if there are quantities."""
        copies = np.zeros(0) if self._quantities is None else self._quantities
        return np.asarray(copies == UNLIMITED)

    def _budget(self, value: object, what: str = "the capacity") -> Number:
        """Read a capacity that is asked of these items."""
        number = self._scales.read(value, what)
        return number if self._allow_negative else non_negative(number, what)

    def _beside(self, values: Iterable[Numeric], what: str) -> Column:
        """Read one more profit for each item, as the weights and profits were read."""
        given = _rereadable(values, self._places)
        amounts = column(given, what, places=self._places)
        if len(amounts.units) != len(self):
            raise InputError(
                f"unequal lengths: {len(self)} weights but {len(amounts.units)} {what}s"
            )
        named = {f"the {what} of item {{}}": given}
        if self._places is not None:
            doubt_rounding(named, self._places)
        elif amounts.places > 3:
            doubt_columns(named, profits=named)
        return amounts

    def _shown(self, profit: Number) -> Number:
        """Return a profit, or a change in it, as the user knows it: perhaps as a loss."""
        return minus(0, profit) if self._losses else profit

    def _all_shown(self, profits: Column) -> Column:
        return (
            Column(stretched(profits.units, -1), profits.places)
            if self._losses
            else profits
        )

    @property
    def places(self) -> int | None:
        """The decimal places that floats are rounded to, or None."""
        return self._places

    @property
    def allow_negative(self) -> bool:
        """Whether weights and capacities may be negative."""
        return self._allow_negative

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules that selections obey, each with indices in place of names."""
        return self._rules

    @property
    def weights(self) -> Array:
        """The weights, as a read-only array of integers or of Decimals."""
        return frozen(self._numbers[0])

    @property
    def profits(self) -> Array:
        """The profits, as a read-only array of integers or of Decimals."""
        return frozen(self._numbers[1])

    @cached_property
    def _numbers(self) -> tuple[Array, Array]:
        return self._weights.numbers(), self._profits.numbers()

    @property
    def names(self) -> tuple[str, ...] | None:
        """The names, or None."""
        return self._names

    @property
    def quantities(self) -> Array | None:
        """The number of copies of each item, or None if there is one of each."""
        if (copies := self._quantities) is None:
            return None
        if not self._bare and (endless := self._endless()).any():
            copies = copies.astype(object)
            copies[endless] = math.inf
        return frozen(copies)

    @property
    def capacity(self) -> Number | None:
        """The budget that came with the data, or None."""
        return self._capacity

    @property
    def weight_label(self) -> str:
        """What tables and plots call the weights."""
        return self._labels[0]

    @property
    def profit_label(self) -> str:
        """What tables and plots call the profits."""
        return self._labels[1]

    @property
    def total_weight(self) -> Number:
        """The weight of all copies of all items; infinite if unlimited ones have a weight."""
        units, copies = self._weights.units, self._quantities
        if self._bare:
            whole = total(stretched(units, 1 if copies is None else copies))
        elif len(endless := units[self._endless().nonzero()]) and endless.any():
            return Decimal("Infinity" if largest(endless) > 0 else "-Infinity")
        else:
            whole = dot(units, np.ones(len(units), np.int64) if copies is None else copies)
        return from_units(whole, self._weights.places)

    def with_rules(self, *rules: Rule) -> "Items":
        """Return the same items, with these rules beside those that they have.

        Every answer about the new items obeys the rules. Rules that contradict each other
        are reported when an answer is asked for.

        Raises
        ------
        InputError
            If a rule names no item or several, or has amounts of another length.

        Examples
        --------
        >>> import knaplit as kl
        >>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7], names=["a", "b", "c"])
        >>> list(kl.knapsack_function(items.with_rules(kl.Rule.require("b"))))
        [(4, 5), (7, 9), (9, 12), (12, 16)]
        """
        roster, ruled = self._roster(), copy.copy(self)
        ruled._rules = self._rules + tuple(map(roster.resolved, rules))
        ruled._bare = self._bare and not rules
        return ruled

    def to_floats(self) -> tuple[Array, Array]:
        """Return the weights and the profits as new arrays of the nearest floats.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.Items(weights=["0.5", "19.99"], profits=[4, 5]).to_floats()
        (array([ 0.5 , 19.99]), array([4., 5.]))
        """
        return self._weights.floats(), self._profits.floats()

    def rounded(
        self, *, weights: Numeric | None = None, profits: Numeric | None = None
    ) -> "Items":
        """Return coarser items, with weights rounded up and profits rounded down.

        A selection of the coarser items therefore still fits, and brings at least
        what it promises. The rules stay as they are. Apart from this and `places`,
        nothing in knaplit rounds.

        Parameters
        ----------
        weights, profits : number, optional
            Round this column to multiples of the number. By default it stays as it is.

        Examples
        --------
        >>> import knaplit as kl
        >>> items = kl.Items(weights=[1249, 3001], profits=[4, 5])
        >>> items.rounded(weights=100).weights.tolist()
        [1300, 3100]
        """
        coarse = Items(
            weights=self.weights
            if weights is None
            else _to_multiples(self._weights, weights, "weights", up=True),
            profits=self.profits
            if profits is None
            else _to_multiples(self._profits, profits, "profits", up=False),
            names=self.names,
            quantities=self.quantities,
            capacity=self.capacity,
            weight_label=self.weight_label,
            profit_label=self.profit_label,
            places=self.places,
            allow_negative=self.allow_negative,
        )
        for name in "_losses", "_columns", "_ids", "_replaced", "_pins":
            setattr(coarse, name, getattr(self, name))
        steps = ("weight", weights), ("profit", profits)
        coarse._steps = self._steps + tuple(
            (what, exact(step, "the step")) for what, step in steps if step is not None
        )
        return coarse.with_rules(*self.rules)

    def __len__(self) -> int:
        """Count the items; the copies of an item count as one."""
        return len(self._weights.units)

    def __eq__(self, other: object) -> bool:
        """Compare numbers, names, quantities, capacity, labels and rules."""
        return isinstance(other, Items) and self._contents() == other._contents()

    def __hash__(self) -> int:
        """Hash what `==` compares."""
        return hash(self._contents())

    def _contents(self) -> tuple[object, ...]:
        arrays = self.weights, self.profits, self.quantities
        columns = (None if a is None else tuple(a.tolist()) for a in arrays)
        return (
            *columns,
            self.names,
            self.capacity,
            self._labels,
            self._losses,
            self._rules,
        )

    def __repr__(self) -> str:
        """Summarise the items in one line."""
        capacity = "" if self.capacity is None else f", capacity {text(self.capacity)}"
        count = len(self._rules)
        rules = f", {count:,} rule{'s' * (count != 1)}" * bool(count)
        return (
            f"<Items: {len(self)}, total weight {text(self.total_weight)}{capacity}{rules}>"
        )
