# From book/source/report/page.ipynb (1a6aae69). Edited? `make untangle`.
"""A report as one HTML file that needs nothing else."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from knaplit._document import Change, Line, Table
from knaplit._report.figure import figure_of
from knaplit._report.wording import Wording
from knaplit._show.listings import grouped, signed
from knaplit._show.palette import NEW, OLD, SHIFTED

STYLE = """
:root { color-scheme: light dark; --line: #8885; background: Canvas; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: auto; padding: 1rem;
  overflow-wrap: anywhere; }
h1 { font-size: 1.7em; line-height: 1.2; }
h2 { font-size: 1.3em; margin: 1.8em 0 .5em; }
h3 { font-size: 1em; margin-bottom: .4em; }
h2, h3, h2 + p { break-after: avoid; }
p { max-width: 46rem; }
nav { display: flex; flex-wrap: wrap; gap: .3em 1.2em; }
ul { columns: 13rem; margin: 0; padding-left: 1.2em; font-size: .9em; }
li, tr, figure { break-inside: avoid; }
.table { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-size: .9em; overflow-wrap: break-word; }
th, td { padding: .3em .6em; text-align: left; vertical-align: top;
  border-bottom: 1px solid var(--line); }
thead th { vertical-align: bottom; border-bottom: 2px solid; }
tbody th { font-weight: 500; min-width: 9em; }
.total > * { font-weight: 700; border-top: 2px solid; }
.n { text-align: right; font-variant-numeric: tabular-nums; }
td.n { white-space: nowrap; }
figure, #mover { margin: 1em .5em; max-width: 45rem; }
.scale, figcaption { font-size: .85em; }
.ends { display: flex; justify-content: space-between; gap: 1em; }
.plot { position: relative; height: 15rem; margin: .8em 0; print-color-adjust: exact;
  border: solid var(--line); border-width: 1px 0; }
svg { width: 100%; height: 100%; overflow: visible; }
path { fill: none; stroke: var(--stairs); stroke-width: 2; vector-effect: non-scaling-stroke; }
.plot i { position: absolute; width: 12px; height: 12px; translate: -50% -50%;
  border-radius: 50%; background: var(--ours); }
.plot .tried { width: 6px; height: 6px; background: var(--stairs); }
.plot .bargain { border-radius: 0; rotate: 45deg; background: var(--bargain); }
#cursor { position: absolute; height: 100%; top: 0; border-left: 1px dashed; }
#slider { width: calc(100% + 16px); margin: 0 -8px .5em; }
input { font: inherit; }
@media screen and (max-width: 40rem) {
  thead { display: none; }
  table, tbody, tbody th { display: block; overflow-wrap: anywhere; }
  tr { display: flex; flex-wrap: wrap; gap: 0 1em; padding: .4em 0;
    border-bottom: 1px solid var(--line); }
  th, td, .total > * { padding: 0; border: 0; }
  tbody th { width: 100%; font-weight: 700; }
  td.n { white-space: normal; text-align: left; }
  td:empty { display: none; }
  td::before { content: attr(data-title) ": "; opacity: .7; }
  ul { columns: 9rem; }
}
@media print {
  :root { color-scheme: light; }
  body { font-size: 9.5pt; max-width: none; padding: 0; }
  nav, #mover, #cursor { display: none; }
  .table { overflow: visible; }
  table { font-size: .8em; }
  .crowded { font-size: .65em; overflow-wrap: anywhere; }
  th, td { padding: .15em .4em; }
  tbody th { min-width: 5em; }
}
"""

_BREAKS = re.compile(
    r"(?<=\S{30})(?<=[/_&=])"
)  # A long web address must not widen its table.


def _table(table: Table) -> Iterator[str]:
    titles = [escape(str(title)) for title in table.header]
    if len(titles) == 1:
        names = "".join(f"<li>{escape(str(row[0]))}</li>" for row in table.rows)
        yield f"<h3>{titles[0]}</h3><ul>{names}</ul>"
        return
    kinds = [' class="n"' * numeric for numeric in table.numeric()]

    def cells(line: Line) -> Iterator[str]:
        yield f'<th scope="row">{escape(str(line[0]))}</th>'
        for title, kind, cell in zip(titles[1:], kinds[1:], line[1:], strict=True):
            if isinstance(cell, str | None):
                shown = "<wbr>".join(map(escape, _BREAKS.split(cell or "")))
            else:
                shown = signed(cell) if isinstance(cell, Change) and cell else grouped(cell)
            yield f'<td{kind} data-title="{title}">{shown}</td>'

    crowded = ' class="crowded"' * (len(titles) > 9)
    yield f'<div class="table" tabindex="0"><table{crowded}><thead><tr>'
    yield from map('<th scope="col"{}>{}</th>'.format, kinds, titles)
    yield "</tr></thead><tbody>\n"
    yield from (f"<tr>{''.join(cells(line))}</tr>\n" for line in table.rows)
    if table.totals:
        yield f'<tr class="total">{"".join(cells(table.totals))}</tr>'
    yield "</tbody></table></div>\n"


def standing_alone(title: str, body: Iterable[str]) -> Iterator[str]:
    """Yield a page that has the report's style, and may ask for nothing from outside."""
    yield f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>:root {{ --stairs: {OLD}; --ours: {NEW}; --bargain: {SHIFTED}; }}{STYLE}</style>
</head><body><main>"""
    yield from body
    yield "</main></body></html>\n"


def _body(title: str, words: Wording) -> Iterator[str]:
    sections = words.sections()
    yield f"<h1>{title}</h1><nav>"
    yield from (
        f'<a href="#part-{i}">{each.name}</a>' for i, each in enumerate(sections) if i
    )
    yield "</nav>\n"
    for place, section in enumerate(sections):
        yield f'<h2 id="part-{place}">{section.title}</h2>\n'
        if section.name == "Budgets":
            yield figure_of(words)
        for block in section.blocks:
            yield from (
                [f"<p>{escape(block)}</p>\n"] if isinstance(block, str) else _table(block)
            )


def page_pieces(words: Wording) -> Iterator[str]:
    """Yield the report's page."""
    title = f"The best plan for a budget of {grouped(words.found.capacity)}"
    return standing_alone(title, _body(title, words))
