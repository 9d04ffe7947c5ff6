# From book/source/rules/rule.ipynb (58e2dc65). Edited? `make untangle`.
"""Rules between items, as the user states them."""

import difflib
import reprlib
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from knaplit._errors import InputError
from knaplit._numbers.exact import (
    Numeric,
    Whole,
    column,
    entries,
    exact,
    text,
    whole_number,
)
from knaplit._numbers.noise import doubt_columns, doubt_rounding

Item: TypeAlias = int | str


def _item(given: object) -> Item:
    if isinstance(given, str):
        return str(given)
    if isinstance(given, int | np.integer) and not isinstance(given, bool):
        return int(given)
    hint = ". Make a rule for each item" * isinstance(given, list | tuple | Set)
    raise InputError(
        f"a rule names an item by its index or name: {reprlib.repr(given)}{hint}"
    )


def _members(of: Iterable[Whole | str] | None) -> tuple[Item, ...] | None:
    if of is None:
        return None
    if isinstance(of, Set):
        return tuple(sorted(map(_item, of), key=str))
    return tuple(map(_item, entries(of, "index or name")))


def _count(count: object) -> int:
    return whole_number(count, "the count of a rule", 0, 10**18)


def called(item: Item, names: Sequence[str] | None) -> str:
    """Say which item is meant: by its name if it has one, and otherwise by its index."""
    name = item if isinstance(item, str) else names and names[item]
    return repr(name) if name else f"item {item}"


@dataclass(frozen=True, repr=False)
class Rule:
    """A condition on selections. Make one with a method below, for `Items.with_rules`.

    An item is given by its index, counted from 0, or by its name. An item with copies is
    *in* a selection that holds at least one of them. Counts and limits count every copy.

    Examples
    --------
    >>> import knaplit as kl
    >>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7], names=["a", "b", "c"])
    >>> kl.solve(items.with_rules(kl.Rule.at_most(1, of=["b", "c"])), 10)
    Solution(weight=8, profit=11, indices=[0, 2], names=['a', 'c'])
    """

    _kind: str  # the method that made it
    _of: tuple[Any, ...] | None  # None stands for all items
    _least: Any = None
    _most: Any = None
    _amounts: tuple[Any, ...] | None = None
    _label: str | None = None

    @classmethod
    def require(cls, item: Whole | str) -> "Rule":
        """The item must be in."""
        return cls("require", (_item(item),), 1)

    @classmethod
    def exclude(cls, item: Whole | str) -> "Rule":
        """The item must be out."""
        return cls("exclude", (_item(item),), None, 0)

    @classmethod
    def needs(cls, item: Whole | str, other: Whole | str) -> "Rule":
        """If the item is in, the other must be in too. One copy of the other is enough."""
        return cls("needs", (_item(item), _item(other)))

    @classmethod
    def at_most(cls, count: Whole, of: Iterable[Whole | str] | None = None) -> "Rule":
        """Take at most so many of these items, or of all items."""
        return cls("at_most", _members(of), None, _count(count))

    @classmethod
    def at_least(cls, count: Whole, of: Iterable[Whole | str] | None = None) -> "Rule":
        """Take at least so many of these items, or of all items."""
        return cls("at_least", _members(of), _count(count))

    @classmethod
    def exactly(cls, count: Whole, of: Iterable[Whole | str] | None = None) -> "Rule":
        """Take exactly so many of these items, or of all items."""
        return cls("exactly", _members(of), _count(count), _count(count))

    @classmethod
    def limit(
        cls,
        amounts: Iterable[Numeric],
        *,
        at_most: Numeric | None = None,
        at_least: Numeric | None = None,
        label: str | None = None,
    ) -> "Rule":
        """Bound the total of a second amount, such as volume or staff.

        Parameters
        ----------
        amounts : list, NumPy array or pandas column
            One number for each item, of either sign.
        at_most, at_least : number, optional
            The bounds on the total. Give one or both.
        label : str, optional
            What messages call the amount.
        """
        if at_most is None and at_least is None:
            raise InputError("a limit needs at_most, at_least or both")
        listed: Any = np.asanyarray(amounts) if hasattr(amounts, "dtype") else amounts
        values = tuple(entries(listed, "amount"))
        for place, value in enumerate(values):
            exact(value, f"the amount of item {place}")
        for bound in {"at_most": at_most, "at_least": at_least}.items():
            exact(0 if bound[1] is None else bound[1], bound[0])
        name = None if label is None else str(label)
        return cls("limit", None, at_least, at_most, values, name)

    def _words(self, names: Sequence[str] | None) -> str:
        """State the rule for a message."""
        some = [called(item, names) for item in (self._of or ())[:6]]
        if self._kind == "needs":
            return " needs ".join(some)
        if self._kind in ("require", "exclude"):
            return f"{self._kind} {some[0]}"
        if self._kind == "limit":
            bounds = {"at least": self._least, "at most": self._most}.items()
            ends = (f"{how} {text(exact(v, how))}" for how, v in bounds if v is not None)
            what = repr(self._label) if self._label else "the amounts"
            return f"limit {what} to {' and '.join(ends)}"
        if (more := len(self._of or ()) - len(some)) > 0:
            some.append(f"{more:,} more")
        among = "all items" if self._of is None else ", ".join(some) or "no items"
        count = self._most if self._least is None else self._least
        return f"{self._kind.replace('_', ' ')} {count} of {among}"

    def __repr__(self) -> str:
        """State the rule in words."""
        return f"<Rule: {self._words(None)}>"


class Roster:
    """The items that rules may name."""

    def __init__(self, size: int, names: Sequence[str] | None, places: int | None) -> None:
        self.size, self.names, self.places = size, names, places

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, name in enumerate(self.names or ()):
            found.setdefault(name, []).append(index)
        return found

    def _near(self, name: str) -> str:
        folded = {known.casefold(): known for known in self._by_name}
        asked = name.casefold().strip()
        close = difflib.get_close_matches(asked, folded, 3)
        close += [known for known in folded if asked in known and known not in close]
        if close:
            return f"Near matches: {', '.join(repr(folded[each]) for each in close[:5])}"
        return f"The names are {reprlib.repr(list(self._by_name))[1:-1]}"

    def index_of(self, item: Item) -> int:
        """Return the index of the one item that is meant."""
        if isinstance(item, int):
            if not 0 <= item < self.size:
                raise InputError(
                    f"there is no item {item}: {self.size:,} items count from 0"
                )
            return item
        if not self.names:
            raise InputError(
                f"no item is named {item!r}: they have no names, so give an index"
            )
        found = self._by_name.get(item, [])
        if not found:
            raise InputError(f"no item is named {item!r}. {self._near(item)}")
        if len(found) > 1:
            raise InputError(
                f"{len(found)} items are named {item!r}: those with the indices "
                f"{reprlib.repr(found)[1:-1]}. Give the index of one, or rename them"
            )
        return found[0]

    def _limit(self, rule: Rule, amounts: tuple[Any, ...]) -> Rule:
        if len(amounts) != self.size:
            raise InputError(
                f"unequal lengths: {self.size} weights but {len(amounts)} amounts in a limit"
            )
        ends = rule._least, rule._most
        given = {"the amount of item {}": amounts, "the limit": ends}
        if self.places is None:
            doubt_columns(given)
        else:
            doubt_rounding(given, self.places)
        least, most = (
            None if v is None else exact(v, "the limit", self.places) for v in ends
        )
        numbers = tuple(column(amounts, "amount", places=self.places))
        return replace(rule, _least=least, _most=most, _amounts=numbers)

    def resolved(self, rule: object) -> Rule:
        """Return the rule with indices for names, and with exact numbers."""
        if not isinstance(rule, Rule):
            hint = ". For a list, write with_rules(*rules)" * isinstance(rule, list | tuple)
            raise InputError(f"expected a Rule, got {type(rule).__name__}{hint}")
        if rule._amounts is not None:
            return self._limit(rule, rule._amounts)
        if rule._of is None:
            return rule
        indices = tuple(map(self.index_of, rule._of))
        if rule._kind != "needs" and len(set(indices)) < len(indices):
            ordered = sorted(indices)
            twice = next(a for a, b in pairwise(ordered) if a == b)
            raise InputError(
                f"the rule [{rule._words(self.names)}] lists {called(twice, self.names)} twice"
            )
        return replace(rule, _of=indices)
