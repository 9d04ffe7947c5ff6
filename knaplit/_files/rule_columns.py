# From book/source/files/rule_columns.ipynb (bc19d09e). Edited? `make untangle`.
"""Make rules of the columns that state them."""

import re
from collections.abc import Iterator, Sequence

from knaplit._errors import InputError
from knaplit._files.amounts import Found, Numbers, items_of
from knaplit._files.cells import Cell, Figures, Several
from knaplit._files.marks import EMPTY, NO, NOTHING, YES, word_of
from knaplit._files.names import Directory, names_in
from knaplit._files.request import Request, listed, option, quoted, roles_of, rows_named
from knaplit._items import Items
from knaplit._rules.rule import Rule


def _fault(found: Found, role: str, index: int, cause: str) -> InputError:
    row, cell = found.rows[index], found.cells[role][index]
    return Figures(found.titles[role], [cell], [row]).fault(0, cause)


def _left_out(found: Found, role: str) -> Iterator[tuple[int, Cell]]:
    """Yield the number of each row that gave no item, and its cell for a role."""
    if found.whole and role in found.whole.cells:
        kept, cells = set(found.rows), found.whole.cells[role]
        yield from (
            p for p in zip(found.whole.rows, cells, strict=True) if p[0] not in kept
        )


def _required(found: Found, role: str, notes: list[str]) -> Iterator[Rule]:
    words = list(map(word_of, found.cells[role]))
    ticks = YES.intersection(words) - {"x"}
    for index, word in enumerate(words):
        if word == "x" and ticks:
            cause = f"could mean yes or no, beside {quoted(min(ticks))}"
            raise _fault(found, role, index, f"{cause}. Write yes or no")
        if word in YES:
            yield Rule.require(index)
        elif word not in NO:
            cause = "is neither yes nor no. Write yes or no, or leave the cell empty"
            raise _fault(found, role, index, cause)
    if lost := [row for row, cell in _left_out(found, role) if word_of(cell) in YES]:
        notes.append(
            f"{rows_named(lost)}: marked as required in column {quoted(found.titles[role])}, "
            "but not among the items that were read, so no answer holds it"
        )


def _mind_groups(
    found: Found, role: str, groups: dict[str, list[int]], notes: list[str]
) -> None:
    cells, title = found.cells[role], quoted(found.titles[role])

    def note(words: list[str], what: str) -> None:
        if words:
            labels = listed([cells[groups[word][0]] for word in words])
            notes.append(f"{labels} in column {title}: {what}")

    parts = {word: set(re.split(" ?[;,|] ?", word)) - {word} for word in groups}
    gone = {word_of(cell) for _, cell in _left_out(found, role)}
    gaps = sum(map(len, groups.values())) < len(cells)
    note(
        [word for word in groups if any(part in groups for part in parts[word])],
        "read as the label of one group. For a second group, use a second column",
    )
    note(
        [w for w in groups if gaps and len(groups[w]) == 1 and w not in gone],
        "only one row has this label. Write it in every row of its group",
    )
    note(
        ["0"] * (len(groups.get("0", ())) > 1 and not gaps),
        "read as a group like any other. For no group, leave the cell empty",
    )


def _grouped(found: Found, role: str, notes: list[str]) -> Iterator[Rule]:
    groups: dict[str, list[int]] = {}
    for index, cell in enumerate(found.cells[role]):
        if isinstance(cell, Several) and len(cell.parts) == 1:
            cell = cell.parts[0]
        elif cell in ("a list", "a dict") or re.fullmatch("#[A-Z/0]{3,}[!?]?", str(cell)):
            raise _fault(found, role, index, "is no label of one group")
        if (word := word_of(cell)) not in NOTHING:
            groups.setdefault(word, []).append(index)
    _mind_groups(found, role, groups, notes)
    if words := set(map(word_of, found.cells[role])) & (NOTHING - EMPTY):
        title = quoted(found.titles[role])
        notes.append(f"{listed(sorted(words))} in column {title}: read as no group")
    yield from (Rule.at_most(1, of=members) for members in groups.values())


def _needed(found: Found, role: str, notes: list[str]) -> Iterator[Rule]:
    names, gone = found.cells.get("name", ()), list(_left_out(found, "name"))
    known, stranded = Directory([*names, *(name for _, name in gone)]), []
    for index, cell in enumerate(found.cells[role]):
        where = f"row {found.rows[index]}, column {quoted(found.titles[role])}"
        for name in dict.fromkeys(names_in(cell, known)):
            if not (matches := known.find(name)):
                raise InputError(
                    f"{where}: {known.unknown(name)}. Separate several names with "
                    f"semicolons. If another column has them, give {option('name-column')}"
                )
            others = [other for other in matches if other < len(names)]
            if len(others) > 1:
                both = rows_named([found.rows[other] for other in others])
                raise InputError(f"{where}: {quoted(name)} names {both}. Rename one")
            if "," in name and all(map(known.find, name.split(","))):
                notes.append(
                    f"{where}: {quoted(name)} was read as one name. If it is several, "
                    "separate them with semicolons"
                )
            if others == [index]:
                notes.append(f"{where}: the item needs itself, which asks for nothing")
            elif others:
                yield Rule.needs(index, others[0])
            else:
                stranded.append((found.rows[index], name))
                yield Rule.exclude(index)
    if stranded:
        rows, missing = (list(dict.fromkeys(each)) for each in zip(*stranded, strict=True))
        notes.append(
            f"{rows_named(rows)}: excluded, since what is needed there is not among the "
            f"items that were read: {listed(missing)}"
        )


_READERS = {"required": _required, "group": _grouped, "needs": _needed}


def reads_as(kind: str, cells: Sequence[Cell], found: Found) -> bool:
    """Tell whether these cells, beside those found, would give rules of this kind."""
    names = {role: each for role, each in found.cells.items() if role == "name"}
    trial = Found({kind: ""}, {**names, kind: cells}, found.rows)
    try:
        return bool(list(_READERS[kind](trial, kind, [])))
    except InputError:
        return False


def _limits(found: Found, numbers: Numbers, request: Request) -> Iterator[Rule]:
    for role, (least, most) in request.limits.items():
        title = found.titles[role]
        if title == found.titles.get("quantity") and "quantity" not in request.columns:
            raise InputError(
                f"{quoted(title)} counts the copies of each item. To limit how many are "
                f"chosen, give {option('count')} instead. If it is an amount like any "
                f"other, add {option('quantity-column', '')}"
            )
        yield Rule.limit(numbers[role], at_least=least, at_most=most, label=title)


def ruled_items(found: Found, numbers: Numbers, request: Request) -> Items:
    """Make items of checked numbers, with the rules that their columns state."""
    items, rules = items_of(found, numbers, request), list[Rule]()
    for kind, reader in _READERS.items():
        for role in roles_of(kind, found.cells):
            stated, title = list(reader(found, role, request.notes)), found.titles[role]
            if not any(map(word_of, found.cells[role])):
                request.notes.append(
                    f"the column {quoted(title)} is empty: it sets no rule"
                )
            if kind == "group":
                stated = list(_binding(stated, items, title, request.notes))
            rules += stated
    rules += _limits(found, numbers, request)
    return items.with_rules(*rules) if rules else items


def _binding(
    groups: list[Rule], items: Items, title: str, notes: list[str]
) -> Iterator[Rule]:
    """Yield the groups that forbid something, and say if they hold back copies."""
    copies, capped = items.quantities, False
    for group in groups:
        members = list(group._of or ())
        several = copies is not None and bool((copies[members] > 1).any())
        capped |= several
        if several or len(members) > 1:
            yield group
    if capped:
        notes.append(
            f"a group in column {quoted(title)} counts every copy, so at most one copy of "
            "one of its items is chosen, whatever their quantities"
        )
