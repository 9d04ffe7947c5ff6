# From book/source/report/columns.ipynb (617536c4). Edited? `make untangle`.
"""What the user's other columns are to a report: amounts, labels, or mere remarks."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from knaplit._document import Copied
from knaplit._files.headers import usual_role, words_of
from knaplit._files.marks import word_of
from knaplit._items import Items
from knaplit._labels import Labels
from knaplit._numbers.columns import column
from knaplit._numbers.exact import Column, Number
from knaplit._show.listings import printable

Cells: TypeAlias = Sequence[str | Number | None]
MOST_LABELS, MOST_LABELINGS = 20, 6  # in a column that no rule goes by; and such columns
_CODES = {"id", "code", "no", "number", "zip", "postcode", "phone", "account", "year"}


def amounts_of(items: Items) -> dict[str, Column]:
    """Return the amounts that limits name, other than the weights and the profits."""
    own = list(items._weights), list(items._all_shown(items._profits))
    stated = {r._label: r._amounts for r in items.rules if r._label and r._amounts}
    return {
        title: column(amounts, "amount")
        for title, amounts in stated.items()
        if list(amounts) not in own
    }


def _spelt_alike(cells: Sequence[str]) -> Labels:
    spelt = {word_of(cell): cell.strip() for cell in reversed(cells)}
    return tuple(spelt[word_of(cell)] for cell in cells)


def _has_few_labels(labels: Labels) -> bool:
    filled = [label for label in labels if label]
    count = len(set(filled))
    each = 4 if all(label.replace(".", "").isdigit() for label in filled) else 1.5
    return 2 <= count <= min(MOST_LABELS, len(filled) / each) and 2 * len(filled) > len(
        labels
    )


def goes_by(per: Labels | None, cells: Labels) -> bool:
    """Tell whether a rule's labels are those of a column, or some of them."""
    return per is not None and all(
        word_of(label) == word_of(cell)
        for label, cell in zip(per, cells, strict=True)
        if label
    )


def labelings_of(items: Items, amounts: dict[str, Column]) -> dict[str, Labels]:
    """Return the columns to add up by: those that rules use, and then those of a few labels."""
    columns = {title: _spelt_alike(cells) for title, cells in items._columns}
    found: dict[str, Labels] = {}
    for per in dict.fromkeys(rule._per for rule in items.rules if rule._per):
        for title, cells in columns.items():
            if goes_by(per, cells):
                found[title] = cells
                break
        else:
            found[f"Label {len(found) + 1}" if found else "Label"] = per
    others = [t for t in columns if t not in found and t not in amounts]
    few = [title for title in others if _has_few_labels(columns[title])]
    return found | {title: columns[title] for title in few[:MOST_LABELINGS]}


def _as_shown(title: str, cells: Sequence[str]) -> Cells:
    """Take a column as numbers, unless they may be codes or years."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    plain = all(
        re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d\d?)?", cell, re.ASCII) for cell in filled
    )
    is_year = all(re.fullmatch(r"(19|20)\d\d", cell) for cell in filled)
    if not plain or is_year or _CODES.intersection(words_of(title)[-1:]):
        return [Copied(printable(cell)) for cell in cells]
    numbers = iter(column(list(map(Decimal, filled)), "amount"))
    return [next(numbers) if cell.strip() else None for cell in cells]


def others_of(items: Items, amounts: dict[str, Column]) -> list[tuple[str, Cells]]:
    """Return each column of the file that says something, beside the name and the two totals."""
    return [
        (
            printable(title),
            list(amounts[title]) if title in amounts else _as_shown(title, cells),
        )
        for title, cells in items._columns
        if any(map(str.strip, cells)) and cells != items.names
    ]


def long_names_of(items: Items) -> tuple[str, Sequence[str]] | None:
    """Return a column of names that people can read, if the items go by codes."""
    if items.names and all(re.fullmatch(r"\S*\d\S*", name) for name in items.names):
        for title, cells in items._columns:
            role, _ = usual_role(title) or ("", 0)
            if role == "name" and any(" " in cell.strip() for cell in cells):
                return title, cells
    return None
