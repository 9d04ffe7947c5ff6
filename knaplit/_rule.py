# From book/source/rule.ipynb (9a61be80). Edited? `make untangle`.
"""Rules between items, as the user states them."""

import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from knaplit._errors import InputError
from knaplit._labels import (
    Labels,
    bound_of,
    by_label,
    labels_of,
    members_by_label,
    near,
    numbers_of,
)
from knaplit._numbers.columns import column
from knaplit._numbers.exact import Numeric, Whole, entries, exact, text, whole_number
from knaplit._numbers.noise import doubt_columns, doubt_rounding

Item: TypeAlias = int | str
Some: TypeAlias = Iterable[Whole | str] | None
Count: TypeAlias = Whole | Mapping[Any, Whole]
Per: TypeAlias = Iterable[object] | None


def _item(given: object) -> Item:
    if isinstance(given, str):
        return str(given)
    if isinstance(given, int | np.integer) and not isinstance(given, bool):
        return int(given)
    hint = ". Make a rule for each item" * isinstance(given, list | tuple | Set)
    raise InputError(f"an item is given by its index or name: {reprlib.repr(given)}{hint}")


def _members(of: Some) -> tuple[Item, ...] | None:
    if of is None:
        return None
    if isinstance(of, Set):
        return tuple(sorted(map(_item, of), key=str))
    return tuple(map(_item, entries(of, "index or name")))


def _count(count: object, labels: Labels | None) -> Any:
    whole = partial(whole_number, what="the count of a rule", least=0, most=10**18)
    return bound_of(count, labels, whole)


def _checked(what: str, number: object) -> object:
    exact(number, what)
    return number


def _spoken(bound: Any, whose: str) -> str:
    """State one number and whose it is, or the numbers of some labels."""
    if not isinstance(bound, tuple):
        return text(exact(bound, "the bound")) + whose
    some = [_spoken(number, f" for {label!r}") for label, number in bound[:6]]
    return ", ".join(some + [f"and {len(bound) - 6:,} more"] * (len(bound) > 6)) or "any"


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
    _least: Any = None  # a number, or with `_per` perhaps pairs of a label and a number
    _most: Any = None
    _amounts: tuple[Any, ...] | None = None
    _label: str | None = None
    _per: Labels | None = None
    _part_for: str | None = None  # the label, in one of the `_parts` of a rule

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
    def at_most(cls, count: Count, of: Some = None, *, per: Per = None) -> "Rule":
        """Take at most so many of these items, or of all items.

        Parameters
        ----------
        count : int, or a dict from labels to int
            With `per`, a dict gives labels their own counts, and leaves the others free.
        of : list of indices or names, optional
            The items that count. By default all do.
        per : list, NumPy array or pandas column, optional
            One label for each item, such as its team. The count then holds for the items
            of each label. An empty label, None or NaN belongs to no group.

        Examples
        --------
        >>> import knaplit as kl
        >>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])
        >>> kl.solve(items.with_rules(kl.Rule.at_most(1, per=["red", "blue", "blue"])), 10)
        Solution(weight=8, profit=11, indices=[0, 2])
        """
        labels = labels_of(per)
        return cls("at_most", _members(of), None, _count(count, labels), _per=labels)

    @classmethod
    def at_least(cls, count: Count, of: Some = None, *, per: Per = None) -> "Rule":
        """Take at least so many of these items. The arguments are as for `at_most`."""
        labels = labels_of(per)
        return cls("at_least", _members(of), _count(count, labels), _per=labels)

    @classmethod
    def exactly(cls, count: Count, of: Some = None, *, per: Per = None) -> "Rule":
        """Take exactly so many of these items. The arguments are as for `at_most`."""
        labels = labels_of(per)
        both = _count(count, labels)
        return cls("exactly", _members(of), both, both, _per=labels)

    @classmethod
    def limit(
        cls,
        amounts: Iterable[Numeric],
        *,
        at_most: Numeric | Mapping[Any, Numeric] | None = None,
        at_least: Numeric | Mapping[Any, Numeric] | None = None,
        label: str | None = None,
        per: Per = None,
    ) -> "Rule":
        """Bound the total of a second amount, such as volume or staff.

        Parameters
        ----------
        amounts : list, NumPy array or pandas column
            One number for each item, of either sign.
        at_most, at_least : number, or a dict from labels to numbers, optional
            The bounds on the total. Give one or both. With `per`, a dict gives labels
            their own bounds, and leaves the others free.
        label : str, optional
            What messages call the amount.
        per : list, NumPy array or pandas column, optional
            One label for each item, such as its department. The bounds then hold for the
            total of each label. An empty label, None or NaN belongs to no group.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.Rule.limit([3, 4, 5], at_most={"Parks": 6}, per=["Roads", "Parks", "Parks"])
        <Rule: limit the amounts to at most 6 for 'Parks'>
        """
        if at_most is None and at_least is None:
            raise InputError("a limit needs at_most, at_least or both")
        listed: Any = np.asanyarray(amounts) if hasattr(amounts, "dtype") else amounts
        values, labels = tuple(entries(listed, "amount")), labels_of(per)
        for place, value in enumerate(values):
            exact(value, f"the amount of item {place}")
        most, least = (
            None if bound is None else bound_of(bound, labels, partial(_checked, how))
            for how, bound in {"at_most": at_most, "at_least": at_least}.items()
        )
        name = None if label is None else str(label)
        return cls("limit", None, least, most, values, name, labels)

    def _parts(self) -> Iterator["Rule"]:
        """Yield a rule for each label that has a bound, or else this rule as it is.

        A part lists its items in `_of`, and has amounts for those alone.
        """
        if self._per is None:
            yield self
            return
        members, amounts = members_by_label(self._per, self._of), self._amounts
        least, most = by_label(self._least, members), by_label(self._most, members)
        for label in least | most:
            of = tuple(members.get(label, ()))
            own = None if amounts is None else tuple(map(amounts.__getitem__, of))
            ends = least.get(label), most.get(label)
            yield Rule(self._kind, of, *ends, own, self._label, None, label)

    def _members(self, size: int) -> Sequence[int]:
        """Return the items that the rule is about, among so many."""
        return range(size) if self._of is None else self._of

    def _words(self, names: Sequence[str] | None) -> str:
        """State the rule for a message."""
        some = [called(item, names) for item in (self._of or ())[:6]]
        if self._kind == "needs":
            return " needs ".join(some)
        if self._kind in ("require", "exclude"):
            return f"{self._kind} {some[0]}"
        whose = " per label" * (self._per is not None)
        if self._part_for is not None:
            whose = f" for {self._part_for!r}"
        if self._kind == "limit":
            bounds = {"at least": self._least, "at most": self._most}.items()
            ends = (f"{how} {_spoken(v, whose)}" for how, v in bounds if v is not None)
            what = repr(self._label) if self._label else "the amounts"
            return f"limit {what} to {' and '.join(ends)}"
        count = self._most if self._least is None else self._least
        words = f"{self._kind.replace('_', ' ')} {_spoken(count, whose)}"
        if whose and (self._of is None or self._per is None):
            return words
        if (more := len(self._of or ()) - len(some)) > 0:
            some.append(f"{more:,} more")
        among = "all items" if self._of is None else ", ".join(some) or "no items"
        return f"{words} of {among}"

    def __repr__(self) -> str:
        """State the rule in words."""
        return f"<Rule: {self._words(None)}>"


class Roster:
    """The items that rules may name. An item's ID goes before another's name."""

    def __init__(
        self, size: int, names: Sequence[str] | None, ids: Sequence[str], places: int | None
    ) -> None:
        self.size, self.names, self.ids, self.places = size, names, ids, places

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, name in enumerate(self.names or ()):
            found.setdefault(name, []).append(index)
        return found | members_by_label(tuple(self.ids), None)

    def index_of(self, given: object) -> int:
        """Return the index of the one item that is meant."""
        if isinstance(item := _item(given), int):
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
            raise InputError(
                f"no item is named {item!r}. {near(item, self._by_name, 'names')}"
            )
        if len(found) > 1:
            raise InputError(
                f"{len(found)} items are named {item!r}: those with the indices "
                f"{reprlib.repr(found)[1:-1]}. Give the index of one, or rename them"
            )
        return found[0]

    def _exact(self, bound: Any) -> Any:
        if isinstance(bound, tuple):
            return tuple((label, self._exact(number)) for label, number in bound)
        return None if bound is None else exact(bound, "the limit", self.places)

    def _limit(self, rule: Rule, amounts: tuple[Any, ...]) -> Rule:
        ends = rule._least, rule._most
        bounds = [number for end in ends for number in numbers_of(end)]
        given: dict[str, Any] = {"the amount of item {}": amounts, "the limit": bounds}
        if self.places is None:
            doubt_columns(given)
        else:
            doubt_rounding(given, self.places)
        least, most = map(self._exact, ends)
        numbers = tuple(column(amounts, "amount", places=self.places))
        return replace(rule, _least=least, _most=most, _amounts=numbers)

    def resolved(self, rule: object) -> Rule:
        """Return the rule with indices for names, and with exact numbers."""
        if not isinstance(rule, Rule):
            hint = ". For a list, write with_rules(*rules)" * isinstance(rule, list | tuple)
            raise InputError(f"expected a Rule, got {type(rule).__name__}{hint}")
        lists = {"amounts in a limit": rule._amounts, "labels in a rule": rule._per}
        for what, values in lists.items():
            if values is not None and len(values) != self.size:
                raise InputError(
                    f"unequal lengths: {self.size} weights but {len(values)} {what}"
                )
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
