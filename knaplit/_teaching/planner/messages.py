# From book/source/teaching/planner/messages.ipynb (20797d9a). Edited? `make untangle`.
"""The package's notes and errors, in the words of the planner."""

import re
from typing import TypeAlias

from knaplit._teaching.planner.settings import SETTINGS, Heading

# A part is text, or a button that leads to the control `key` and perhaps sets its `value`.
Part: TypeAlias = str | dict[str, str | bool]

_ELSEWHERE = {
    "capacity": ("budget", "Budget"),
    **dict.fromkeys(["limit", "count"], ("rule", "Add a rule")),
    **dict.fromkeys(
        ["require", "exclude", "set_weight"], ("projects", "the table of projects")
    ),
}
_WORDS = {
    "as numbers from 1": "above",
    "require": "pin in",
    "exclude": "pin out",
    "an item": "a project",
    "lightest weighs": "cheapest costs",
    "weight": "cost",
    "profit": "benefit",
    "capacity": "budget",
    "item": "project",
    "selection": "plan",
}
_PIECES = re.compile(
    r"""--(?P<flag>[a-z]+(?:-[a-z]+)*)"""
    r"""(?: (?P<value>"[^"]*"|[.,](?= )|[\w,-]+(?= \(\w+=\))))?(?: \(\w+=\))?"""
    r"""|(?<!\w)'(?:\\.|[^'\\])*'|"[^"]*"|\b(?P<verb>[Gg]ive(?: it with)?)(?= (?:either )?--)"""
    rf"""|\b(?P<word>{"|".join(_WORDS)})(?=s?\b)(?!(?<=require|exclude)s)"""
)


def _button(flag: str, value: str | None, headings: list[Heading]) -> Part:
    key = flag.replace("-", "_")
    if key in _ELSEWHERE:
        return dict(zip(("key", "label"), _ELSEWHERE[key], strict=True))
    if not (setting := SETTINGS.get(key)):
        return f"the command line's --{flag}"
    if setting.kind == "box":
        return {"key": key, "label": setting.label, "value": True}
    if value is None:
        return {"key": key, "label": setting.label}
    value = shown = value.strip('"')
    if setting.kind == "column":
        meant = (each for each in headings if value in (each.title, str(each.number)))
        value, shown = next(meant, (value, value or "none"))[:2]
    elif key == "decimal":
        shown = "point, so 1,200 is 1200" if value == "." else "comma, so 1.200 is 1200"
    return {"key": key, "label": f"{setting.label}: {shown}", "value": value}


def in_page_words(message: str, headings: list[Heading]) -> list[Part]:
    """Cut a message into parts. What it quotes from the reader's file stays as it is."""
    message = re.sub(
        r"(?s)\. (The search for the cause|Use coarser numbers).*", "", message
    )
    parts, done = list[Part](), 0
    for found in _PIECES.finditer(message):
        parts.append(message[done : found.start()])
        if found["flag"]:
            parts.append(_button(found["flag"], found["value"], headings))
        elif found["verb"]:
            parts.append("Use" if found["verb"][0] == "G" else "use")
        else:
            parts.append(_WORDS.get(found["word"], found[0]))
        done = found.end()
    first, *rest = filter(None, [*parts, message[done:], "." * (message[-1] not in ".?")])
    plain = isinstance(first, str) and not re.match(r"\w*_", first)  # no key of a file
    return [str(first)[0].upper() + str(first)[1:] if plain else first, *rest]
