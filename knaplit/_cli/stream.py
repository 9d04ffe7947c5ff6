# From book/source/cli/stream.ipynb (167199ea). Edited? `make untangle`.
"""Keep a knapsack function up to date from lines of input."""

import logging
import re
from collections.abc import Iterable, Iterator
from typing import IO, Any

from knaplit._errors import InputError, LimitError
from knaplit._files.cells import cell_at, is_number
from knaplit._files.delimited import rows_of
from knaplit._files.headers import Outline, header_of, outline_of, usual_role, words_of
from knaplit._files.marks import is_no, rule_in_title
from knaplit._files.records import parsed
from knaplit._files.request import listed, quoted
from knaplit._files.write import json_pieces
from knaplit._numbers.exact import exact, whole_number
from knaplit._online import OnlineKnapsack

_PLAIN_ORDER = Outline(
    0, ("weight", "profit", "name"), {"weight": 0, "profit": 1, "name": 2}
)


def _cells(line: str) -> tuple[str, ...]:
    separator = next((each for each in "\t;," if each in line), " ")
    return next(rows_of(line, separator))


NO_RULES = (
    "a stream takes no rules, negative weights or unlimited copies. Use knaplit function"
)


def _mind_rules(fields: Iterable[tuple[object, object]], noted: set[str]) -> None:
    """Say once of each field that seems to state a rule that it is not used."""
    for key, value in fields:
        role, _ = usual_role(title := str(key)) or ("name", 0)
        ruling = role == "name" and rule_in_title(words_of(title)) is not None
        if (
            ruling
            and value
            and not is_no(value)
            and title not in noted
            and len(noted) < 100
        ):
            noted.add(title)
            logging.getLogger("knaplit").warning(
                "%s was not used: %s", quoted(title), NO_RULES
            )


def _record(line: str, outline: Outline, noted: set[str]) -> dict[str, Any]:
    if line.startswith("{"):
        record = parsed(line)
        if not isinstance(record, dict):
            raise InputError("expected one JSON object on the line")
        _mind_rules(record.items(), noted)
        return record
    if removal := re.fullmatch(r"remove[ \t,;]+([0-9]+)", line):
        return {"remove": removal[1]}
    cells = _cells(line)
    unnamed = outline is _PLAIN_ORDER and is_number(cell_at(cells, 2))
    if not 2 <= len(cells) <= len(outline.header) or unnamed:
        raise InputError(f"expected {listed(outline.header)}, found {listed(cells)}")
    used = outline.columns.values()
    unused = ((outline.header[i], c) for i, c in enumerate(cells) if i not in used)
    _mind_rules(unused, noted)
    return {
        role: str(cell_at(cells, i)).strip() or None for role, i in outline.columns.items()
    }


def _applied(online: OnlineKnapsack, record: dict[str, Any]) -> dict[str, int]:
    """Add or remove an item, and return what to tell about it."""
    if "remove" in record:
        key = whole_number(record["remove"], "the key", 0, 2**63)
        online.remove(key)
        return {"removed": key}
    if missing := [key for key in ("weight", "profit") if record.get(key) is None]:
        raise InputError(f"the {missing[0]} is missing")
    if exact(record.get("quantity", 1), "the quantity") != 1:
        raise InputError("a stream takes one copy a line, so the quantity must be 1")
    return {"key": online.add(record["weight"], record["profit"], record.get("name"))}


MAX_LINE = 2**16


def _lines(source: IO[bytes]) -> Iterator[bytes]:
    while line := source.readline(MAX_LINE + 1):
        rest = line
        while len(rest) > MAX_LINE and not rest.endswith(b"\n"):
            rest = source.readline(MAX_LINE + 1)
        yield line


def _text(line: bytes) -> str:
    if len(line) > MAX_LINE:
        raise InputError(f"the line is over the limit of {MAX_LINE:,} bytes")
    try:
        return line.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        raise InputError("the line is not UTF-8") from None


def follow(online: OnlineKnapsack, source: IO[bytes], out: IO[str]) -> int:
    """Write a line of JSON after each line of `source`, and return the exit status."""
    status, outline, started, noted = 0, _PLAIN_ORDER, False, set[str]()
    for number, data in enumerate(_lines(source), 1):
        try:
            if not (line := _text(data)) or line.startswith("#"):
                continue
            first, started = not started, True
            if first and line[0] != "{" and header_of([_cells(line)], {}) is not None:
                outline = outline_of([_cells(line)], {})
                continue
            change = _applied(online, _record(line, outline, noted))
        except (InputError, LimitError) as error:
            logging.getLogger("knaplit").error("line %d: %s", number, error)
            status = max(status, 2 if isinstance(error, InputError) else 3)
            continue
        function = online.function
        points = {"weights": function._weights, "profits": function._profits}
        out.writelines(
            json_pieces({"line": number, **change, "count": len(online), **points})
        )
        print(file=out, flush=True)
    return status
