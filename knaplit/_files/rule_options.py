# From book/source/files/rule_options.ipynb (5ec94d22). Edited? `make untangle`.
"""Make rules of the options `require`, `exclude`, `limit` and `count`."""

import re
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from knaplit._errors import InputError
from knaplit._files.cells import amount_in
from knaplit._files.marks import word_of
from knaplit._files.names import Directory
from knaplit._files.request import WORDED, Request, option, quoted
from knaplit._items import Items
from knaplit._numbers.exact import Number, text
from knaplit._rules.rule import Rule


def _each(options: dict[str, Any], key: str) -> list[str | int]:
    given = options[key]
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    values = [] if given is None else list(given) if several else [given]
    for value in values:
        if not isinstance(value, str | int | np.integer) or isinstance(value, bool):
            raise InputError(
                f"{key} takes text or a whole number, or a list of them, "
                f"not {reprlib.repr(value)}"
            )
    return [str(value) if isinstance(value, str) else int(value) for value in values]


def _compared(given: str | int) -> tuple[str, str, str]:
    """Split text into what stands before its last sign, the sign, and what follows."""
    plain = str(given).replace("≤", "<=").replace("≥", ">=").replace("==", "=")
    found = re.fullmatch("(.*?)([<>=]+)([^<>=]*)", plain[:1000], re.DOTALL)
    if not found or len(plain) > 1000:
        return "", "", plain.strip()
    return found[1].strip(), found[2], found[3].strip()


def _limit(
    given: str | int, request: Request
) -> tuple[str, tuple[Number | None, Number | None]]:
    title, sign, bound = _compared(given)
    if not title or sign not in ("<=", ">=", "="):
        raise InputError(
            f"{option('limit')} takes a column, <= or >= or =, and a number, all in quotes "
            f'such as "Volume<=10", not {quoted(given)}'
        )
    number = amount_in(bound, f"the bound in the limit {quoted(given)}", request)
    return title, (None if sign == "<=" else number, None if sign == ">=" else number)


def _count(given: str | int) -> Rule:
    before, sign, count = _compared(given)
    make = {"": Rule.exactly, "=": Rule.exactly, "<=": Rule.at_most, ">=": Rule.at_least}
    if before or sign not in make or not re.fullmatch("[0-9]{1,18}", count):
        raise InputError(
            f'{option("count")} takes a whole number, such as 6, "<=6" or ">=6", '
            f"not {quoted(given)}"
        )
    return make[sign](int(count))


def with_rule_options(request: Request, options: dict[str, Any]) -> Request:
    """Check the options of `read` that state rules, and add them to a request."""
    columns, limits = dict(request.columns), {}
    for kind in WORDED:
        for place, title in enumerate(_each(options, f"{kind}_column"), 1):
            if not str(title).strip():
                raise InputError(f"{option(f'{kind}-column')} needs a title or a number")
            columns[f"{kind} {place}"] = str(title)
    for place, given in enumerate(_each(options, "limit"), 1):
        columns[f"limit {place}"], limits[f"limit {place}"] = _limit(given, request)
    forced = [(how, item) for how in ("require", "exclude") for item in _each(options, how)]
    return replace(
        request,
        columns=columns,
        limits=limits,
        forced=forced,
        counts=list(map(_count, _each(options, "count"))),
        always_name=any(isinstance(item, str) for _, item in forced),
    )


def _meant(how: str, name: str, items: Items, known: Directory, request: Request) -> int:
    if len(found := known.find(name)) == 1:
        return found[0]
    if found:
        weights, profits = items._weights, items._profits
        choices = (
            f'"index {i}" (weight {text(weights[i])}, profit {text(profits[i])})'
            for i in found[:6]
        )
        raise InputError(
            f"{len(found):,} items are named {quoted(name)}: {', '.join(choices)}"
            f"{', ...' * (len(found) > 6)}. Choose one, as in "
            f"{option(how, f'index {found[0]}')}"
        )
    if spelled := re.fullmatch("(index|item) ?([0-9]{1,18})", word_of(name)):
        index = int(spelled[2])
        if spelled[1] == "index" or not any(known.names[index : index + 1] or known.names):
            return index
    advice = ""
    if not (known.names and all(known.names)) or re.fullmatch("[0-9]+", name):
        example = name if re.fullmatch("[0-9]{1,9}", name) and int(name) < len(items) else 0
        advice = f". Or count from 0, as in {option(how, f'index {example}')}"
    if request.rows is not None or request.skip_bad_rows:
        advice += ". A row that was left out is no item"
    raise InputError(f"cannot {how} it: {known.unknown(name)}{advice}")


def with_named_rules(items: Items, request: Request) -> Items:
    """Add the rules that need no column, and so apply to every format."""
    if not request.forced and not request.counts:
        return items
    known, rules = Directory(items.names or ()), []
    for how, item in request.forced:
        index = _meant(how, item, items, known, request) if isinstance(item, str) else item
        rules.append(Rule.require(index) if how == "require" else Rule.exclude(index))
    return items.with_rules(*rules, *request.counts)
